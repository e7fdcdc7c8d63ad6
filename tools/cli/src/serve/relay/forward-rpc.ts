import {
  type ClientHttp2Session,
  type ClientHttp2Stream,
  constants,
  type OutgoingHttpHeaders,
  type ServerHttp2Stream,
} from 'node:http2';

/** The status of an RPC that the host left without one, which it only does by ending. */
const HOST_GONE = { 'grpc-status': '14', 'grpc-message': 'The host has ended.' };

/** Answers an RPC with a status alone. */
export function refuseRpc(caller: ServerHttp2Stream, status: OutgoingHttpHeaders): void {
  if (isGone(caller)) return;
  caller.respond({ ':status': 200, 'content-type': 'application/grpc', ...status }, { endStream: true });
}

/**
 * Passes one RPC to the host, and its responses and status back. Messages are not looked into, and
 * a slow reader on either side slows the other.
 */
export function forwardRpc(caller: ServerHttp2Stream, headers: OutgoingHttpHeaders, host: ClientHttp2Session): void {
  let request: ClientHttp2Stream;
  try {
    request = host.request(headers, { endStream: false });
  } catch {
    refuseRpc(caller, HOST_GONE);
    return;
  }
  let trailers: OutgoingHttpHeaders = HOST_GONE;

  request.on('response', (response, flags) => {
    if (isGone(caller)) return;
    const isStatusAlone = (flags & constants.NGHTTP2_FLAG_END_STREAM) !== 0;
    caller.respond(response, isStatusAlone ? { endStream: true } : { waitForTrailers: true });
    if (isStatusAlone) request.resume();
    else request.pipe(caller);
  });
  request.on('trailers', (given) => {
    trailers = given;
  });
  caller.on('wantTrailers', () => caller.sendTrailers(trailers));
  caller.pipe(request);

  // An error is followed by `close`, which deals with it.
  request.on('error', () => {});
  request.on('close', () => {
    caller.resume();
    if (isGone(caller) || caller.writableEnded) return;
    if (!caller.headersSent) return refuseRpc(caller, HOST_GONE);
    // A host that exits takes its connection along, while its last results may still wait here.
    request.unpipe(caller);
    for (let rest = request.read(); rest !== null; rest = request.read()) caller.write(rest);
    caller.end();
  });
  caller.on('close', () => {
    request.close(constants.NGHTTP2_CANCEL);
    // The stream is only freed once what it holds has been read.
    request.resume();
  });
}

function isGone(stream: ServerHttp2Stream): boolean {
  return stream.closed || stream.destroyed;
}

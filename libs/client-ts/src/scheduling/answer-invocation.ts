import { OutriggerError } from '../api/outrigger-error.js';
import { ErrorCode, Failure, type Invoke, type Return } from '../generated/outrigger/v1/host.js';
import type { Update, Value } from '../generated/outrigger/v1/value.js';
import { isJump } from '../session/failure.js';
import type { Request } from '../session/request.js';
import type { Session } from '../session/session.js';
import { decodeArguments } from '../values/decode.js';
import { encodeAnswer, encodeUpdates } from '../values/encode-answer.js';
import { EncodeContext } from '../values/encode-context.js';
import { CallbackFrame } from './callback-frame.js';
import { type Handler, handlerOf } from './callback-handler.js';

/** The content of the message that answers a callback. */
type Answer = Pick<Return, 'value' | 'updates' | 'failure' | 'callbacks'>;

/**
 * Runs the callback that the library called, and sends its answer. The library's thread is waiting,
 * so this always answers, whatever the callback does.
 */
export function answerInvocation(session: Session, invoke: Invoke, blobs: readonly Uint8Array[]): void {
  const request = session.calls.get(invoke.call);
  const parent = request?.frame as CallbackFrame | undefined;
  const frame = new CallbackFrame(session, invoke.id, parent);
  const member = request?.context.member ?? session.client.catalog.contract.name;
  session.beginInvocation();

  const reply = (answer: () => Answer): void => {
    // The answer queues behind any calls that the callback made and did not await, so that those
    // still run on the waiting thread.
    frame.queue.add({
      send: () => {
        frame.close();
        session.endInvocation();
        session.post({ $case: 'answer', value: { id: invoke.id, ...answer() } });
        for (const { id } of invoke.lent) session.handles.end(id, 'lent');
      },
    });
  };

  const failureAnswer = (error: unknown): Answer => {
    if (!isJump(error)) report(session, invoke.call, error);
    const message = (error instanceof Error ? String(error.message) : describeThrown(error)).toWellFormed();
    const type = error instanceof Error ? String(error.name).toWellFormed() : 'Error';
    const failure = Failure.fromPartial({ code: ErrorCode.LIBRARY, message, type });
    return { value: undefined, updates: [], failure, callbacks: [] };
  };

  const succeed = (handler: Handler, args: unknown[], result: unknown): void =>
    reply(() => {
      try {
        const context = new EncodeContext(session.client, member);
        const value: Value = encodeAnswer(handler.signature, result, context);
        const updates: Update[] = encodeUpdates(handler.signature, invoke.arguments, args, context);
        return { value, updates, failure: undefined, callbacks: session.sendAttachments(context) };
      } catch (error) {
        return failureAnswer(error);
      }
    });
  const fail = (error: unknown): void => reply(() => failureAnswer(error));

  try {
    const args = decodeArguments(invoke.arguments, session.decodeContext(blobs));
    const callback = session.callbacks.find(invoke.callback);
    if (!callback) {
      throw new OutriggerError('disposed', `${member}: the library called a callback that has ended.`);
    }
    const handler = handlerOf(callback, invoke, session.client.catalog);
    frame.run(() => {
      const result = handler.run(args);
      if (!isThenable(result)) return succeed(handler, args, result);
      if (session.client.isSync && !mayBeAsync(handler, request)) throw asyncCallbackError(member);
      Promise.resolve(result).then((value) => succeed(handler, args, value), fail);
    });
  } catch (error) {
    fail(error);
  }
}

/**
 * Passes on what a callback threw. The call in progress rejects with it. If there is none, the
 * client emits it as an `error` event.
 */
function report(session: Session, call: number, error: unknown): void {
  const request = session.calls.get(call);
  if (request) {
    request.thrown ??= { error };
    request.cancelLinked();
  } else if (!session.loss && !session.client.closed) {
    session.client.reportError(error);
  }
}

/**
 * Whether a synchronous client's callback may return a promise. No promise can settle while the
 * thread is blocked, so the library must not hold up a blocking call for it.
 */
function mayBeAsync({ signature }: Handler, request: Request | undefined): boolean {
  if (request?.blocks) return false;
  // A Node stream's functions have no signature. A task may use them.
  return signature ? signature.asynchronous : request !== undefined;
}

function asyncCallbackError(member: string): OutriggerError {
  const message =
    `${member}: a callback of a synchronous client returned a promise, which cannot settle while a call ` +
    "blocks. Use a function that is not async, and no Node stream, or else the binding's index.js.";
  return new OutriggerError('invalid_argument', message, { member });
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

function describeThrown(value: unknown): string {
  return typeof value === 'object' ? 'A callback threw an object that is not an Error.' : String(value);
}

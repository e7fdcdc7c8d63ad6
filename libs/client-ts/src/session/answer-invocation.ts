import { OutriggerError } from '../api/outrigger-error.js';
import { ErrorCode, Failure, type Invoke, type Return } from '../generated/outrigger/v1/host.js';
import type { Update, Value } from '../generated/outrigger/v1/value.js';
import { Frame } from '../scheduling/frame.js';
import { holdAlive, letGo } from '../scheduling/keep-alive.js';
import { type Handler, handlerOf } from '../values/callback.js';
import { decodeArguments, type Incoming } from '../values/decode.js';
import { encodeAnswer, encodeUpdates } from '../values/encode-answer.js';
import { Outgoing } from '../values/outgoing.js';
import type { Session } from './session.js';

/** Runs the callback that the library called, and sends its answer. It always answers, whatever the callback does. */
export function answerInvocation(invoke: Invoke, incoming: Incoming): void {
  const { session } = incoming;
  const request = session.calls.get(invoke.call);
  const frame = new Frame(session, invoke.id, request?.frame);
  const member = request?.outgoing.member ?? session.client.catalog.contract.name;
  holdAlive();

  const reply = (answer: () => Pick<Return, 'value' | 'updates' | 'failure' | 'callbacks'>): void => {
    // Behind the calls that the callback made and did not await, which still run on the waiting thread.
    frame.lane.add({
      take: () => {
        frame.close();
        letGo();
        session.post({ $case: 'answer', value: { id: invoke.id, ...answer() } });
        for (const { id } of invoke.lent) session.handles.end(id, 'lent');
      },
    });
  };

  const failed = (error: unknown): Pick<Return, 'value' | 'updates' | 'failure' | 'callbacks'> => {
    report(session, invoke.call, error);
    const message = (error instanceof Error ? String(error.message) : inText(error)).toWellFormed();
    const type = error instanceof Error ? String(error.name).toWellFormed() : 'Error';
    const failure = Failure.fromPartial({ code: ErrorCode.LIBRARY, message, type });
    return { value: undefined, updates: [], failure, callbacks: [] };
  };

  const succeed = (handler: Handler, args: unknown[], result: unknown): void =>
    reply(() => {
      try {
        const outgoing = new Outgoing(session.client, member);
        const value: Value = encodeAnswer(handler.signature, result, outgoing);
        const updates: Update[] = encodeUpdates(handler.signature, invoke.arguments, args, outgoing);
        return { value, updates, failure: undefined, callbacks: session.attach(outgoing) };
      } catch (error) {
        return failed(error);
      }
    });
  const fail = (error: unknown): void => reply(() => failed(error));

  try {
    const args = decodeArguments(invoke.arguments, incoming);
    const callback = session.callbacks.find(invoke.callback);
    if (!callback) throw new OutriggerError('disposed', `${member}: the library called a callback that has ended.`);
    const handler = handlerOf(callback, invoke, session.client.catalog);
    frame.run(() => {
      const result = handler.run(args);
      if (!isThenable(result)) return succeed(handler, args, result);
      Promise.resolve(result).then((value) => succeed(handler, args, value), fail);
    });
  } catch (error) {
    fail(error);
  }
}

/** The call in progress rejects with the error. If there is none, the client emits it. */
function report(session: Session, call: number, error: unknown): void {
  const request = session.calls.get(call);
  if (request) request.thrown ??= { error };
  else if (!session.loss && !session.client.supervisor.closed) session.client.lifecycle.emitError(error);
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

function inText(value: unknown): string {
  return typeof value === 'object' ? 'A callback threw an object that is not an Error.' : String(value);
}

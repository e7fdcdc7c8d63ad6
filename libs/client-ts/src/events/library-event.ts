import type { SubscribeOptions } from '../api/options.js';
import type { LibraryEvent, Listener, Subscription } from '../api/subscription.js';
import type { Entry } from '../contract/catalog.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { unlisten } from '../session/unlisten.js';
import type { Caller } from '../surface/call.js';
import { operate } from '../surface/operate.js';
import { callbackFor } from '../values/callback.js';
import { Mismatch } from '../values/mismatch.js';
import type { Attachment } from '../values/outgoing.js';
import { EventStream } from './event-stream.js';

/** The object behind an event member. */
export function createEvent(callerNow: () => Caller, { index, member }: Entry): LibraryEvent<unknown, unknown> {
  const listen = (caller: Caller, attachment: Attachment, listener: Value): Promise<unknown> => {
    // The listener outlasts any chain of calls that led to its object.
    const source = handleOf(caller.receiver);
    if (source) source.claims++;
    return operate(caller, caller.client.catalog.pathOf(member).join('.'), Operation.LISTEN, {
      member: index,
      argument: (outgoing) => {
        outgoing.attachments.push(attachment);
        return listener;
      },
    });
  };

  return {
    async subscribe(options?: SubscribeOptions): Promise<Subscription<unknown>> {
      const caller = callerNow();
      const sink = new EventStream({ signal: caller.options?.signal, ...options });
      sink.source = caller.receiver;
      try {
        await listen(caller, { kind: 'sink', sink }, { kind: { $case: 'sink', value: sink.id } });
        return sink;
      } catch (error) {
        void sink.close();
        throw error;
      }
    },

    async on(handler: unknown): Promise<Listener> {
      if (typeof handler !== 'function')
        throw new Mismatch('a function', handler).toError(`${member.name}.on`, 'handler');
      const caller = callerNow();
      // A function of its own, so that removing it leaves the handler's other uses alone. It also keeps the
      // event's object from being collected for as long as the host holds it.
      const own = Object.assign((...args: unknown[]): unknown => handler(...args), { source: caller.receiver });
      const callback = callbackFor(own, member.signature);
      const listener: Value = { kind: { $case: 'callback', value: callback.id } };
      await listen(caller, { kind: 'callback', callback }, listener);
      const { session } = caller.client.supervisor;
      let closing: Promise<void> | undefined;
      const close = async (): Promise<void> => {
        closing ??= session && unlisten(session, listener);
        await closing;
      };
      return { close, [Symbol.asyncDispose]: close };
    },
  };
}

import type { SubscribeOptions } from '../api/options.js';
import type { LibraryEvent, Listener, Subscription } from '../api/subscription.js';
import type { Entry } from '../contract/catalog.js';
import { EventStream } from '../events/event-stream.js';
import { unlisten } from '../events/unlisten.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { callbackFor } from '../values/callback.js';
import type { Attachment } from '../values/encode-context.js';
import { handleOf } from '../values/handle-state.js';
import { Mismatch } from '../values/mismatch.js';
import { startOperation } from './call-operation.js';
import type { Caller } from './caller.js';

/**
 * The object that users get for one of the library's events, with `subscribe` and `on`. `callerNow`
 * is asked at each use, since a pool chooses its member then.
 */
export function createEvent(callerNow: () => Caller, { index, member }: Entry): LibraryEvent<unknown, unknown> {
  const listen = (caller: Caller, attachment: Attachment, listener: Value): Promise<unknown> => {
    // The listener outlasts any chain of calls that led to its object, so it needs a reference of
    // its own.
    const source = handleOf(caller.receiver);
    if (source) source.userRefs++;
    return startOperation(caller, caller.client.catalog.pathOf(member).join('.'), Operation.LISTEN, {
      member: index,
      argument: (context) => {
        context.attachments.push(attachment);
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
      if (typeof handler !== 'function') {
        throw new Mismatch('a function', handler).toError(`${member.name}.on`, 'handler');
      }
      const caller = callerNow();
      // The handler is wrapped in a new function, so that removing this listener leaves the
      // handler's other uses alone. The wrapper also keeps the event's object from being garbage
      // collected for as long as the host holds it.
      const own = Object.assign((...args: unknown[]): unknown => handler(...args), {
        source: caller.receiver,
      });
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

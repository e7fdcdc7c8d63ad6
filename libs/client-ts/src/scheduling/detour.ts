import type { Invoke } from '../generated/outrigger/v1/host.js';
import type { Session } from '../session/session.js';
import type { Reservation } from './call-queue.js';
import { CallbackFrame } from './callback-frame.js';

/**
 * What a linked call resolves to if its guess was wrong, so that it did not run. The library thread
 * waits in that call's place until this is filled with the right call, or cancelled. See `Link` in
 * `host.proto`.
 */
export class Detour implements Reservation {
  #frame?: CallbackFrame;

  private constructor(
    private readonly session: Session,
    private readonly invocation: number,
  ) {
    this.#frame = new CallbackFrame(session, invocation, undefined);
  }

  /** Takes an `Invoke` that has no callback. */
  static start(session: Session, { id, call }: Invoke): void {
    const detour = new Detour(session, id);
    const request = session.calls.get(call);
    if (request && !request.settled) request.succeed(detour);
    else detour.cancel();
  }

  fill<TResult>(make: () => TResult): TResult {
    try {
      return this.#frame ? this.#frame.run(make) : make();
    } finally {
      this.cancel();
    }
  }

  cancel(): void {
    const frame = this.#frame;
    this.#frame = undefined;
    const answer = { id: this.invocation, value: undefined, updates: [], failure: undefined, callbacks: [] };
    frame?.queue.add({
      send: () => {
        frame.close();
        this.session.post({ $case: 'answer', value: answer });
      },
    });
  }
}

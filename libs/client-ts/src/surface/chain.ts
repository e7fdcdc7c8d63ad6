import type { CallOptions } from '../api/options.js';
import type { Reservation } from '../scheduling/call-queue.js';
import { CallbackFrame } from '../scheduling/callback-frame.js';
import { Detour } from '../scheduling/detour.js';
import type { Dispatcher } from '../scheduling/dispatcher.js';
import type { Request } from '../session/request.js';
import { type PlanCall, prepareLink } from './link.js';
import { PendingState, pendingOf } from './pending-state.js';

type Dependencies = readonly [PendingState, ...PendingState[]];

/**
 * Makes a call that uses the results of others, and returns the state of its own result. `make` makes
 * it once those have arrived. If its turn comes sooner, it may be sent ahead as a linked call, which
 * `planCall` is for.
 *
 * The call keeps its position among the client's calls, so later ones wait for it. The exception is
 * when a dependency waits on a task or on another client. That might in turn be waiting for a later
 * call, which would be a deadlock.
 */
export function chain(
  member: string,
  dependencies: Dependencies,
  make: () => unknown,
  planCall: PlanCall,
  client = dependencies[0].client,
): PendingState {
  return new ChainedCall(client, member, dependencies, make, planCall).state;
}

class ChainedCall {
  readonly state: PendingState;
  /** Its position: in the client's queue, or after a wrong guess in the host's. */
  #reservation?: Reservation;
  /** The linked call, if one was sent. */
  #linked?: Request;
  /** The signal and the deadline of the linked call. */
  #options?: CallOptions;

  constructor(
    private readonly client: Dispatcher,
    member: string,
    private readonly dependencies: Dependencies,
    private readonly make: () => unknown,
    private readonly planCall: PlanCall,
  ) {
    this.state = new PendingState(client, member, dependencies[0].options, false, () => this.#run());
    const isInCallback = CallbackFrame.current() !== undefined;
    if (isInCallback) this.#reservation = client.reserve();
    else if (!client.queue.clear || !this.#link()) this.#reservation = client.queue.reserve(() => this.#link());
    for (const dependency of dependencies) {
      if (dependency.client === client) dependency.whenDetached(() => this.#detach());
      else this.#detach();
    }
  }

  async #run(): Promise<unknown> {
    const { dependencies } = this;
    for (const dependency of dependencies) dependency.use();
    try {
      await (dependencies.length === 1 ? dependencies[0].promise : Promise.all(dependencies.map(promiseOf)));
      if (this.#linked) {
        // Its deadline starts now, as it would if it had waited to be sent.
        this.client.watchDeadline(this.#linked, this.#options);
        const outcome = await this.#linked.promise;
        this.#linked = undefined;
        if (!(outcome instanceof Detour)) return outcome;
        this.#reservation = outcome;
      }
      return await this.#reservation?.fill(() => this.#makeNow());
    } finally {
      this.#giveUpPosition();
      for (const dependency of dependencies) dependency.finishUse();
    }
  }

  /** Sends the call as a linked one, if that is possible. Every earlier call has been sent. */
  #link(): boolean {
    const prepared = prepareLink(this.client, this.dependencies, this.planCall);
    if (!prepared || !this.client.submitLinked(prepared.request)) return false;
    this.#linked = prepared.request;
    this.#options = prepared.options;
    this.state.source = prepared;
    if (prepared.plan.signature.asynchronous) this.state.detach();
    return true;
  }

  #makeNow(): unknown {
    const { state } = this;
    const result = this.make();
    const inner = pendingOf(result);
    // Nobody else can see the inner pending object, so its reference to the result passes to this one.
    state.holdsUserRef = inner !== undefined;
    state.source = inner?.source;
    inner?.whenDetached(() => state.detach());
    return inner?.promise ?? result;
  }

  #detach(): void {
    this.#giveUpPosition();
    this.state.detach();
  }

  /** Lets later calls go on. If the host comes to wait for this call, it is told not to. */
  #giveUpPosition(): void {
    this.#reservation?.cancel();
    this.#linked?.promise.then(cancelDetour, ignore);
  }
}

function promiseOf({ promise }: PendingState): Promise<unknown> {
  return promise;
}

function cancelDetour(outcome: unknown): void {
  if (outcome instanceof Detour) outcome.cancel();
}

function ignore(): void {}

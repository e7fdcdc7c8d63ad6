import { randomBytes } from 'node:crypto';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { OutriggerError } from '#client';
import { invoke } from '../operations/subject.js';
import type { HandleIds, Remote } from '../schema/schema.js';

interface Lease {
  readonly handle: Remote;
  lastUsed: number;
  /** How many RPCs in progress were given it. It does not expire under them. */
  users: number;
}

/**
 * The handles that callers hold, under unguessable ids. A unary caller has no connection whose end could free
 * them, so one that goes unused is let go.
 */
export class Leases {
  readonly #byId = new Map<string, Lease>();
  readonly #ids = new WeakMap<Remote, string>();
  readonly #timer: NodeJS.Timeout;

  constructor(readonly leaseMs: number) {
    this.#timer = setInterval(() => this.#expire(), Math.min(Math.ceil(leaseMs / 2), 10_000)).unref();
  }

  /** The ids as one RPC sees them, until it calls `done`. */
  forRpc(): HandleIds & { done(): void } {
    const used: Lease[] = [];
    return {
      grant: (handle) => this.#grant(handle),
      release: (id) => this.#release(id),
      find: (id) => {
        const lease = this.#byId.get(id);
        if (!lease) {
          const why = `it was released, went unused for ${this.leaseMs} ms (--lease-ms), or its host is gone`;
          throw new OutriggerError('disposed', `This handle has no lease: ${why}.`);
        }
        lease.users++;
        used.push(lease);
        return lease.handle;
      },
      done() {
        for (const lease of used) {
          lease.users--;
          lease.lastUsed = performance.now();
        }
      },
    };
  }

  /** Ends every lease, as the loss of the host does. */
  clear(): void {
    this.#byId.clear();
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #grant(handle: Remote): string {
    let id = this.#ids.get(handle);
    const lease = id === undefined ? undefined : this.#byId.get(id);
    if (id !== undefined && lease) {
      lease.lastUsed = performance.now();
      return id;
    }
    id = randomBytes(16).toString('base64url');
    this.#ids.set(handle, id);
    this.#byId.set(id, { handle, lastUsed: performance.now(), users: 0 });
    return id;
  }

  async #release(id: string): Promise<void> {
    const lease = this.#byId.get(id);
    this.#byId.delete(id);
    if (lease) await invoke(lease.handle, '$dispose');
  }

  /**
   * An expired handle is collected, not disposed: the client then keeps an owner while something borrowed from it
   * is still leased, and leaves alone a .NET object that others share.
   */
  #expire(): void {
    const before = this.#byId.size;
    const oldest = performance.now() - this.leaseMs;
    for (const [id, lease] of this.#byId) {
      if (lease.users === 0 && lease.lastUsed < oldest) this.#byId.delete(id);
    }
    if (this.#byId.size < before) setImmediate(collectGarbage);
  }
}

let collect: (() => void) | undefined;

/** An idle gateway allocates nothing, so without this its collector might never run. */
function collectGarbage(): void {
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  collect();
}

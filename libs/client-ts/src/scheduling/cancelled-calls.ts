import type { Request } from '../session/request.js';

/**
 * The cancelled calls that a launched host has not answered. New calls wait while there is one. In the
 * host they would queue behind it, and be lost if it is stuck and the host is killed.
 */
export class CancelledCalls {
  /** When each counts as stuck. The earliest comes first. */
  readonly #deadlines = new Map<Request, number>();

  constructor(
    private readonly killAfterMs: number,
    private readonly onStuck: (request: Request) => void,
    private readonly onAnswered: () => void,
  ) {}

  get isEmpty(): boolean {
    return this.#deadlines.size === 0;
  }

  add(request: Request): void {
    this.#deadlines.set(request, performance.now() + this.killAfterMs);
    const timer = setTimeout(this.onStuck, this.killAfterMs, request).unref();
    request.onLateAnswer = () => {
      clearTimeout(timer);
      this.#deadlines.delete(request);
      this.onAnswered();
    };
  }

  /** Does the timers' work, for a thread that is blocked. */
  check(): void {
    if (this.isEmpty) return;
    const [request, deadline] = this.#deadlines.entries().next().value as [Request, number];
    if (performance.now() >= deadline) this.onStuck(request);
  }
}

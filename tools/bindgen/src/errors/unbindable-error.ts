/**
 * Says why one declaration cannot be bound. It does not fail the bind: a reader catches it, skips
 * the declaration, and lists the message as the reason.
 */
export class UnbindableError extends Error {
  /** Returns what `attempt` returns, or `fallback` if it throws an `UnbindableError`. */
  static or<TValue, TFallback>(fallback: TFallback, attempt: () => TValue): TValue | TFallback {
    try {
      return attempt();
    } catch (error) {
      if (error instanceof UnbindableError) return fallback;
      throw error;
    }
  }
}

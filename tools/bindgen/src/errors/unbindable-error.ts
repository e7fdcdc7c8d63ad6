/** Why one declaration cannot be bound. It is caught, and its message listed as the reason for skipping that one. */
export class UnbindableError extends Error {
  /** What `attempt` gives, or `fallback` if that cannot be bound. */
  static or<TValue, TFallback>(fallback: TFallback, attempt: () => TValue): TValue | TFallback {
    try {
      return attempt();
    } catch (error) {
      if (error instanceof UnbindableError) return fallback;
      throw error;
    }
  }
}

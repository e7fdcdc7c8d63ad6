const given = new Set<string>();

/** Emits a process warning, unless this process has had the same one. */
export function warnOnce(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  process.emitWarning(message, 'OutriggerWarning');
}

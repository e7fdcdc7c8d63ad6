import type { Hints } from '../config/native-hints-schema.js';

const CALLING_KEYS = ['release', 'retain', 'free', 'function', 'message', 'subscribe', 'unsubscribe'];

/**
 * The names of the functions that hints tell the host to call, such as a `release`. They must be
 * read even if `include` and `exclude` leave them out.
 */
export function functionsThatHintsCall({ handles, functions, structs, variables, events }: Hints): string[] {
  return namesIn([handles, functions, structs, variables, events]);
}

function namesIn(hint: unknown): string[] {
  if (typeof hint !== 'object' || hint === null) return [];
  return Object.entries(hint).flatMap(([key, value]) =>
    typeof value === 'string' && CALLING_KEYS.includes(key) ? value.replace(/\..*/, '') : namesIn(value),
  );
}

import { inspect } from 'node:util';
import type { Finding } from './explain-finding.js';

/** A finding for people to read: its kind, what happened, and the hint to paste. */
export function formatFinding({ binding, kind, message, hint }: Finding): string {
  const lines = [`${kind} in ${binding}: ${message}`];
  if (hint) lines.push(`  Add to bindings.${binding} in outrigger.config.ts:`, `    ${formatHint(hint)},`);
  return lines.join('\n');
}

/** Writes a piece of config as source, without its outermost braces. */
function formatHint(hint: object): string {
  const source = inspect(hint, { depth: null, breakLength: Number.POSITIVE_INFINITY, compact: true });
  return source.slice('{ '.length, -' }'.length);
}

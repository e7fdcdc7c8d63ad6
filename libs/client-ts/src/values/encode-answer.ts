import { Cell } from '../api/ref.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import type { Update, Value } from '../generated/outrigger/v1/value.js';
import { encode } from './encode.js';
import { encodeAny } from './encode-any.js';
import type { EncodeContext } from './encode-context.js';
import { UNSET } from './encode-handle.js';
import { Mismatch } from './mismatch.js';

/** Encodes what a callback returned. Throws if it does not fit the signature. */
export function encodeAnswer(signature: Signature | undefined, result: unknown, context: EncodeContext): Value {
  const returnsNothing = signature ? signature.result === 0 : result === undefined;
  if (returnsNothing) return UNSET;
  // A C callback answers yes or no with an integer, so a boolean is accepted for one.
  const asInteger = typeof result === 'boolean' && signature && context.catalog.numeric(signature.result)?.range;
  return encodeOrThrow(signature?.result, asInteger ? Number(result) : result, context, "the callback's result");
}

/**
 * Encodes what a callback left in its writable arguments. `sent` are the arguments as the host sent
 * them, and `args` are those that the callback got, which leaves out the unset ones.
 */
export function encodeUpdates(
  signature: Signature | undefined,
  sent: readonly Value[],
  args: readonly unknown[],
  context: EncodeContext,
): Update[] {
  const updates: Update[] = [];
  let position = 0;
  for (const [index, { kind }] of sent.entries()) {
    if (!kind) continue;
    const arg = args[position++];
    if (kind.$case !== 'cell' && kind.$case !== 'bulk' && kind.$case !== 'list') continue;
    // Only a writable argument has a slot.
    if (kind.value.slot === 0) continue;
    const parameter = signature?.parameters[index];
    const name = `the callback's ${parameter?.name || `arg${index}`}`;
    const type = parameter && context.catalog.kind(parameter.type);
    const { slot } = kind.value;
    if (!(arg instanceof Cell)) {
      updates.push({ slot, value: encodeOrThrow(parameter?.type, arg, context, name) });
      continue;
    }
    if (arg.value === undefined) continue;
    if (kind.$case === 'cell' && isUnchanged(kind.value.value, arg.value)) continue;
    const target = type?.$case === 'cell' ? type.value.target : undefined;
    updates.push({ slot, value: encodeOrThrow(target, arg.value, context, `${name}.value`) });
  }
  return updates;
}

/**
 * Whether a `ref` still holds what was sent. It is then not written back, since for a string that
 * would replace the library's pointer with a pointer to a copy.
 */
function isUnchanged(sent: Value | undefined, now: unknown): boolean {
  return sent?.kind?.$case === 'null' ? now === null : Object.is(sent?.kind?.value, now);
}

function encodeOrThrow(type: number | undefined, value: unknown, context: EncodeContext, name: string): Value {
  const encoded = type === undefined ? encodeAny(value, context, encode) : encode(type, value, context);
  context.refusePending(name, value);
  if (encoded instanceof Mismatch) throw encoded.toError(context.member, name);
  return encoded;
}

import { Cell } from '../api/ref.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import type { Update, Value } from '../generated/outrigger/v1/value.js';
import { encode } from './encode.js';
import { encodeAny } from './encode-any.js';
import { UNSET } from './encode-handle.js';
import { Mismatch } from './mismatch.js';
import type { Outgoing } from './outgoing.js';

/** What a callback returned. Throws if it does not fit. */
export function encodeAnswer(signature: Signature | undefined, result: unknown, outgoing: Outgoing): Value {
  if (signature ? signature.result === 0 : result === undefined) return UNSET;
  // C has no other way to ask for yes or no than an integer.
  const asInteger = typeof result === 'boolean' && signature && outgoing.catalog.numeric(signature.result)?.range;
  return encodeOrThrow(signature?.result, asInteger ? Number(result) : result, outgoing, "the callback's result");
}

/** What a callback left in its writable arguments. `args` are the `sent` values that are set, decoded. */
export function encodeUpdates(
  signature: Signature | undefined,
  sent: readonly Value[],
  args: readonly unknown[],
  outgoing: Outgoing,
): Update[] {
  const updates: Update[] = [];
  let position = 0;
  for (const [index, { kind }] of sent.entries()) {
    if (!kind) continue;
    const arg = args[position++];
    if ((kind.$case !== 'cell' && kind.$case !== 'bulk' && kind.$case !== 'list') || kind.value.slot === 0) continue;
    const parameter = signature?.parameters[index];
    const name = `the callback's ${parameter?.name || `arg${index}`}`;
    const type = parameter && outgoing.catalog.kind(parameter.type);
    if (!(arg instanceof Cell)) {
      updates.push({ slot: kind.value.slot, value: encodeOrThrow(parameter?.type, arg, outgoing, name) });
    } else if (arg.value !== undefined && !(kind.$case === 'cell' && isUnchanged(kind.value.value, arg.value))) {
      const target = type?.$case === 'cell' ? type.value.target : undefined;
      updates.push({ slot: kind.value.slot, value: encodeOrThrow(target, arg.value, outgoing, `${name}.value`) });
    }
  }
  return updates;
}

/** Writing an unchanged string back would replace the library's pointer with one to a copy. */
function isUnchanged(sent: Value | undefined, now: unknown): boolean {
  return sent?.kind?.$case === 'null' ? now === null : Object.is(sent?.kind?.value, now);
}

function encodeOrThrow(type: number | undefined, value: unknown, outgoing: Outgoing, name: string): Value {
  const encoded = type === undefined ? encodeAny(value, outgoing, encode) : encode(type, value, outgoing);
  const waits = outgoing.attachments.some(({ kind }) => kind === 'pending');
  if (waits) throw new Mismatch('free of pending objects (await them first)', value).toError(outgoing.member, name);
  if (encoded instanceof Mismatch) throw encoded.toError(outgoing.member, name);
  return encoded;
}

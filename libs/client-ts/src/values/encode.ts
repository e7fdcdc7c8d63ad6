import { Cell } from '../api/ref.js';
import { describeType } from '../contract/describe-type.js';
import { type ChoiceType, Primitive } from '../generated/outrigger/v1/contract.js';
import { encodeAny } from './encode-any.js';
import type { EncodeContext, Encoded } from './encode-context.js';
import { encodeFunction } from './encode-function.js';
import { NULL } from './encode-handle.js';
import { encodeObject } from './encode-object.js';
import { encodePending } from './encode-pending.js';
import { encodeCell, encodePointer } from './encode-pointer.js';
import { encodePrimitive } from './encode-primitive.js';
import { encodeMap, encodeSequence, encodeTuple } from './encode-sequence.js';
import { encodeText } from './encode-text.js';
import { Mismatch } from './mismatch.js';
import { pendingValueOf } from './pending-value.js';

/**
 * Encodes a value as a type of the contract, or says why it does not fit. Nothing is rounded,
 * wrapped or cut.
 */
export function encode(type: number, value: unknown, context: EncodeContext): Encoded {
  const pending = typeof value === 'object' || typeof value === 'function' ? pendingValueOf(value) : undefined;
  if (pending) return encodePending(pending, context, (settled) => encode(type, settled, context));

  const { catalog } = context;
  const kind = catalog.kind(type);
  switch (kind.$case) {
    case 'primitive':
      return kind.value === Primitive.ANY
        ? encodeAny(value, context, encode)
        : encodePrimitive(kind.value, value, context);
    case 'text':
      return encodeText(kind.value, value, context);
    case 'enumeration':
      return encode(kind.value.underlying, value, context);
    case 'classType':
    case 'instance': {
      const declared = catalog.classOf(type);
      if (declared?.invoke) return encode(declared.invoke, value, context);
      return declared ? encodeObject(type, declared, value, context, encode) : new Mismatch('an object', value);
    }
    case 'pointer':
      return encodePointer(kind.value, value, context, encode);
    case 'cell':
      if (value === null && kind.value.nullable) return NULL;
      return value instanceof Cell
        ? encodeCell(value, context, (content) => encode(kind.value.target, content, context))
        : new Mismatch(() => `a ref() of ${describeType(catalog, kind.value.target)}`, value);
    case 'sequence':
      return encodeSequence(kind.value, value, context, encode);
    case 'map':
      return encodeMap(kind.value, value, context, encode);
    case 'optional':
      return value === null || value === undefined ? NULL : encode(kind.value.value, value, context);
    case 'tuple':
      return encodeTuple(kind.value, value, context, encode);
    case 'choice':
      return encodeChoice(type, kind.value, value, context);
    case 'function':
      return encodeFunction(kind.value, value, context);
    case 'variable':
      return encodeAny(value, context, encode);
  }
}

/** Encodes a value as the first alternative that it fits, and tells the host which that was. */
function encodeChoice(type: number, { alternatives }: ChoiceType, value: unknown, context: EncodeContext): Encoded {
  const { attachments, bytes, skippedConversions } = context;
  context.skippedConversions = undefined;
  const attached = attachments.length;
  // A mismatch in a part of the value is more helpful than saying that the whole fits no
  // alternative.
  let nearest: Mismatch | undefined;
  for (const alternative of alternatives) {
    if (skippedConversions?.has(alternative)) continue;
    const encoded = context.nested(() => encode(alternative, value, context));
    if (!(encoded instanceof Mismatch)) {
      return {
        kind: {
          $case: 'typed',
          value: { type: { type: alternative, arguments: [] }, value: encoded },
        },
      };
    }
    if (encoded.actual !== value) nearest ??= encoded;
    // Undo what the failed attempt added to the message.
    attachments.length = attached;
    context.bytes = bytes;
  }
  return nearest ?? new Mismatch(() => describeType(context.catalog, type), value);
}

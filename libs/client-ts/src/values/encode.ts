import { Cell } from '../api/ref.js';
import { describeType } from '../contract/describe-type.js';
import { type ChoiceType, Primitive } from '../generated/outrigger/v1/contract.js';
import { pendingOf, standIn } from '../surface/pending-state.js';
import { encodeAny } from './encode-any.js';
import { encodeFunction } from './encode-function.js';
import { NULL } from './encode-handle.js';
import { encodeObject } from './encode-object.js';
import { encodeCell, encodePointer } from './encode-pointer.js';
import { encodePrimitive } from './encode-primitive.js';
import { encodeMap, encodeSequence, encodeTuple } from './encode-sequence.js';
import { encodeText } from './encode-text.js';
import { Mismatch } from './mismatch.js';
import type { Encoded, Outgoing } from './outgoing.js';

/** Encodes a value as a type of the contract, or says why it does not fit. Nothing is rounded, wrapped or cut. */
export function encode(type: number, value: unknown, outgoing: Outgoing): Encoded {
  const pending = typeof value === 'object' || typeof value === 'function' ? pendingOf(value) : undefined;
  if (pending) return standIn(pending, outgoing, (settled) => encode(type, settled, outgoing));

  const { catalog } = outgoing;
  const kind = catalog.kind(type);
  switch (kind.$case) {
    case 'primitive':
      return kind.value === Primitive.ANY
        ? encodeAny(value, outgoing, encode)
        : encodePrimitive(kind.value, value, outgoing);
    case 'text':
      return encodeText(kind.value, value, outgoing);
    case 'enumeration':
      return encode(kind.value.underlying, value, outgoing);
    case 'classType':
    case 'instance': {
      const declared = catalog.classOf(type);
      if (declared?.invoke) return encode(declared.invoke, value, outgoing);
      return declared ? encodeObject(type, declared, value, outgoing, encode) : new Mismatch('an object', value);
    }
    case 'pointer':
      return encodePointer(kind.value, value, outgoing, encode);
    case 'cell':
      if (value === null && kind.value.nullable) return NULL;
      return value instanceof Cell
        ? encodeCell(value, outgoing, (content) => encode(kind.value.target, content, outgoing))
        : new Mismatch(() => `a ref() of ${describeType(catalog, kind.value.target)}`, value);
    case 'sequence':
      return encodeSequence(kind.value, value, outgoing, encode);
    case 'map':
      return encodeMap(kind.value, value, outgoing, encode);
    case 'optional':
      return value === null || value === undefined ? NULL : encode(kind.value.value, value, outgoing);
    case 'tuple':
      return encodeTuple(kind.value, value, outgoing, encode);
    case 'choice':
      return encodeChoice(type, kind.value, value, outgoing);
    case 'function':
      return encodeFunction(kind.value, value, outgoing);
    case 'variable':
      return encodeAny(value, outgoing, encode);
  }
}

function encodeChoice(type: number, { alternatives }: ChoiceType, value: unknown, outgoing: Outgoing): Encoded {
  const { attachments, bytes, needless } = outgoing;
  outgoing.needless = undefined;
  const attached = attachments.length;
  /** A complaint about a part of the value says more than that the whole fits no alternative. */
  let nearest: Mismatch | undefined;
  for (const alternative of alternatives) {
    if (needless?.has(alternative)) continue;
    const encoded = outgoing.nested(() => encode(alternative, value, outgoing));
    if (!(encoded instanceof Mismatch)) {
      return { kind: { $case: 'typed', value: { type: { type: alternative, arguments: [] }, value: encoded } } };
    }
    if (encoded.actual !== value) nearest ??= encoded;
    attachments.length = attached;
    outgoing.bytes = bytes;
  }
  return nearest ?? new Mismatch(() => describeType(outgoing.catalog, type), value);
}

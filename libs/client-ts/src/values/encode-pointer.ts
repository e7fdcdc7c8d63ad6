import { Cell } from '../api/ref.js';
import { describeType } from '../contract/describe-type.js';
import type { PointerType } from '../generated/outrigger/v1/contract.js';
import { Format } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { pointsTo } from './assignable.js';
import { bytesOf, callersBulk, ownBulk } from './encode-bulk.js';
import { encodeHandle, encodeSentinel, NULL, UNSET } from './encode-handle.js';
import { encodeImplementation, encodeRecord } from './encode-object.js';
import { describeElements, encodeElements } from './encode-sequence.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';
import type { Encode, Encoded, Outgoing } from './outgoing.js';
import { encodeNarrow } from './text.js';

export function encodePointer(pointer: PointerType, value: unknown, outgoing: Outgoing, encode: Encode): Encoded {
  return tryPointer(pointer, value, outgoing, encode) ?? new Mismatch(() => describePointer(pointer, outgoing), value);
}

/** A cell that holds the `ref`'s value, and whose update is stored there. */
export function encodeCell(
  cell: Cell<unknown>,
  outgoing: Outgoing,
  encodeContent: (content: unknown) => Encoded,
): Encoded {
  const value = cell.value === undefined ? UNSET : outgoing.nested(() => encodeContent(cell.value));
  if (value instanceof Mismatch) return value.inside('value');
  const slot = outgoing.slot((content) => {
    cell.value = content;
  });
  return { kind: { $case: 'cell', value: { value, slot, pointer: undefined } } };
}

function tryPointer(pointer: PointerType, value: unknown, outgoing: Outgoing, encode: Encode): Encoded | undefined {
  const { target, constant, nonNull } = pointer;
  const { catalog } = outgoing;
  const state = handleOf(value);
  if (state) return pointsTo(catalog, state, target) ? encodeHandle(value, outgoing) : undefined;
  if (value === null) return nonNull ? undefined : NULL;
  const numeric = catalog.numeric(target);
  const loosely = !outgoing.choosing;
  if (typeof value === 'string') {
    // Many libraries take text as `char *` or `unsigned char *`.
    const text = loosely && numeric?.bytes === 1 && !value.includes('\0') ? encodeNarrow(`${value}\0`) : undefined;
    return text && ownBulk(numeric?.format ?? Format.UINT8, text, outgoing);
  }
  if (typeof value !== 'object') return loosely && !nonNull ? encodeSentinel(value) : undefined;

  const declared = catalog.classOf(target);
  if (isPlainObject(value)) {
    if (declared?.implementable) return encodeImplementation(declared, declared.implementable, value, outgoing);
    return declared?.plain && constant ? encodeRecord(declared, value, outgoing, encode) : undefined;
  }
  if (declared && !declared.plain) return undefined;
  if (value instanceof Cell) {
    return target === 0 ? undefined : encodeCell(value, outgoing, (content) => encode(target, content, outgoing));
  }
  const bytes = numeric?.bytes === 1 && loosely ? bytesOf(value) : undefined;
  if (numeric && bytes) return callersBulk(numeric.format, bytes, !constant, outgoing);
  return encodeElements(target, !constant, value, outgoing, encode);
}

function describePointer({ target, constant, nonNull }: PointerType, outgoing: Outgoing): string {
  const declared = outgoing.catalog.classOf(target);
  const forms = [target === 0 ? 'a handle' : `a handle to ${describeType(outgoing.catalog, target)}`];
  if (declared?.implementable) forms.push('an object that implements it');
  if (declared?.plain && constant) forms.push('an object with its fields');
  if (!declared || declared.plain) {
    if (target !== 0) forms.push(declared ? 'a ref({ … })' : 'a ref()');
    forms.push(describeElements(target, outgoing));
  }
  if (!nonNull) forms.push('null');
  return forms.join(', or ');
}

import { Cell } from '../api/ref.js';
import { describeType } from '../contract/describe-type.js';
import { isWideCharacter } from '../contract/windows-target.js';
import { warnOnce } from '../event-loop/warn-once.js';
import type { PointerType } from '../generated/outrigger/v1/contract.js';
import { pointsTo } from './assignable.js';
import { bytesOf, encodeCallerBytes, encodeOwnBytes } from './encode-bulk.js';
import type { Encode, EncodeContext, Encoded } from './encode-context.js';
import { encodeHandle, NULL, UNSET } from './encode-handle.js';
import { encodeImplementation, encodeRecord } from './encode-object.js';
import { encodeSentinel } from './encode-sentinel.js';
import { describeElements, encodeElements, encodeList } from './encode-sequence.js';
import { encodeStringAsBytes } from './encode-text.js';
import { handleOf } from './handle-state.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';

/** Encodes a value for a native pointer or reference. `describePointer` lists what may fit. */
export function encodePointer(pointer: PointerType, value: unknown, context: EncodeContext, encode: Encode): Encoded {
  return tryPointer(pointer, value, context, encode) ?? new Mismatch(() => describePointer(pointer, context), value);
}

/** Encodes a `ref` as a cell. What the library leaves in the cell is stored back in the `ref`. */
export function encodeCell(
  cell: Cell<unknown>,
  context: EncodeContext,
  encodeContent: (content: unknown) => Encoded,
): Encoded {
  const value = cell.value === undefined ? UNSET : context.nested(() => encodeContent(cell.value), true);
  if (value instanceof Mismatch) return value.inside('value');
  if (isPlainObject(cell.value) && context.catalog.contract.library?.$case === 'native' && context.isRepeated(cell)) {
    warnOnce(
      `${context.member}: one ref is passed twice, and the library gets two copies of it. Use $alloc for a struct that it must see as one.`,
    );
  }
  const slot = context.slot(
    (content) => {
      cell.value = content;
    },
    () => cell,
  );
  return { kind: { $case: 'cell', value: { value, slot, pointer: undefined } } };
}

/** Returns undefined if the value has none of the forms that this pointer takes. */
function tryPointer(pointer: PointerType, value: unknown, context: EncodeContext, encode: Encode): Encoded | undefined {
  const { target, constant, nonNull } = pointer;
  const { catalog } = context;
  const state = handleOf(value);
  if (state) return pointsTo(catalog, state, target) ? encodeHandle(value, context) : undefined;
  if (value === null) return nonNull ? undefined : NULL;
  const numeric = catalog.numeric(target);
  const loosely = !context.strict;
  if (typeof value === 'string') {
    // Many libraries take text as `char *`, `unsigned char *` or `LPWSTR`.
    if (!loosely || !numeric || value.includes('\0')) return undefined;
    if (numeric.bytes === 1) return encodeStringAsBytes(`${value}\0`, numeric.format, context);
    if (!isWideCharacter(catalog, target)) return undefined;
    return encodeOwnBytes(numeric.format, Buffer.from(`${value}\0`, 'utf16le'), context);
  }
  if (typeof value !== 'object') return loosely && !nonNull ? encodeSentinel(value, context) : undefined;

  const declared = catalog.classOf(target);
  if (isPlainObject(value)) {
    if (declared?.implementable) {
      return encodeImplementation(declared, declared.implementable, value, context);
    }
    return declared?.plain && constant ? encodeRecord(declared, value, context, encode) : undefined;
  }
  if (declared?.arrayElement && pointer.length && Array.isArray(value)) {
    const element = { ...pointer, nonNull: true, length: undefined };
    return encodeList(value, false, context, (item) => encodePointer(element, item, context, encode));
  }
  if (declared && !declared.plain) return undefined;
  if (value instanceof Cell) {
    return target === 0 ? undefined : encodeCell(value, context, (content) => encode(target, content, context));
  }
  if (numeric?.bytes === 1 && loosely && bytesOf(value)) {
    return encodeCallerBytes(numeric.format, value, !constant, context);
  }
  return encodeElements(target, !constant, value, context, encode);
}

/** The forms that a pointer takes, in words, for an error message. */
function describePointer({ target, constant, nonNull, length }: PointerType, context: EncodeContext): string {
  const declared = context.catalog.classOf(target);
  const forms = [target === 0 ? 'a handle' : `a handle to ${describeType(context.catalog, target)}`];
  if (declared?.implementable) forms.push('an object that implements it');
  if (declared?.arrayElement && length) forms.push('an array of such handles');
  if (declared?.plain && constant) forms.push('an object with its fields');
  if (!declared || declared.plain) {
    if (target !== 0) forms.push(declared ? 'a ref({ … })' : 'a ref()');
    forms.push(describeElements(target, context));
  }
  if (!nonNull) forms.push('null');
  return forms.join(', or ');
}

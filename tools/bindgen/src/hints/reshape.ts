// Applies the hints that say what a pointer is in TypeScript: text, bytes, an array, one value or a
// handle.
import { type Length, Ownership, Primitive, Storage, type TypeKind } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import {
  integerSize,
  isCopyable,
  type PointerView,
  pointerViewOf,
  pointerWith,
  unitType,
} from '../contract/type-queries.js';
import { allowOnly, type Direction, type HintContext } from './hint-context.js';
import { freeOf, lifetimeOf, ownershipOf } from './hint-ownership.js';
import { HintMismatch } from './hint-tracker.js';

const SHAPE_KEYS = [
  'as',
  'to',
  'length',
  'times',
  'offset',
  'terminated',
  'free',
  'ownership',
  'owner',
  'scope',
] as const;

/** The type of a pointer or an array, as a hint describes it. */
export function reshape(type: number, hint: ValueHint, direction: Direction, context: HintContext): number {
  const { types } = context.lookup.draft;
  const kind = types.at(type);
  if ((kind.$case === 'text' || kind.$case === 'sequence') && kind.value.storage === Storage.INLINE) {
    allowOnly(hint, ['as', 'to', 'length', 'terminated'], 'an array in place');
    const own = kind.$case === 'text' ? unitType(types, kind.value.unitSize) : kind.value.element;
    const as = hint.as ?? (kind.$case === 'text' && !hint.to ? 'text' : 'array');
    return inPlace(
      hint.to ? context.lookup.type(hint.to) : own,
      as,
      context,
      context.lengthOf(hint) ?? kind.value.length,
    );
  }
  if ((kind.$case === 'text' || kind.$case === 'sequence') && kind.value.view && Object.keys(hint).length > 0) {
    allowOnly(hint, ['ownership', 'owner', 'scope'], 'a view');
    const lifetime = lifetimeOf(hint, context) ?? kind.value.lifetime;
    return types.add({ ...kind, value: { ...kind.value, lifetime } } as typeof kind);
  }
  if (kind.$case === 'choice' && direction === 'argument' && (hint.ownership === 'kept' || hint.scope === 'call')) {
    allowOnly(hint, ['ownership', 'owner', 'scope'], 'an argument that may be converted');
    const alternatives = kind.value.alternatives.map((each) =>
      isAddress(types.at(each)) ? reshape(each, hint, direction, context) : each,
    );
    return types.add({ $case: 'choice', value: { alternatives } });
  }
  // A `const GUID *` is one value, unless a hint says otherwise.
  if (kind.$case === 'optional' && types.at(kind.value.value).value === Primitive.GUID) {
    const pointer = pointerWith(types, undefined, { target: kind.value.value, constant: true });
    const isSeveral = hint.length !== undefined || hint.terminated;
    return reshape(pointer, isSeveral ? hint : { ...hint, as: hint.as ?? 'value' }, direction, context);
  }
  const view = kind.$case === 'cell' ? { target: kind.value.target, constant: false } : pointerViewOf(types, type);
  if (!view && Object.values(hint).every((value) => value === undefined || value === false)) {
    return type;
  }
  if (!view) throw new HintMismatch('it is not a pointer or an array.');
  allowOnly(hint, SHAPE_KEYS, direction === 'result' ? 'a result' : 'this pointer');
  const target = hint.to ? context.lookup.type(hint.to) : view.target;
  const length = context.lengthOf(hint) ?? view.pointer?.length ?? view.text?.length;
  const form = formOf(view, hint, direction);
  if (form !== 'pointer') {
    return copied({ ...view, target }, form, { hint, length, direction, context });
  }
  if (length?.source?.$case === 'terminated') {
    throw new HintMismatch("a handle cannot be 'terminated'.");
  }
  const lent = direction === 'callbackArgument' && !view.pointer && { ownership: Ownership.LENT };
  return pointerWith(types, view.pointer, {
    target,
    constant: view.constant,
    length,
    ...lent,
    ...ownershipOf(hint, direction, context),
  });
}

/** Whether the library gets the address of what the caller passes, or of its copy. */
function isAddress(kind: TypeKind): boolean {
  if (kind.$case !== 'text' && kind.$case !== 'sequence') return kind.$case === 'pointer';
  return kind.value.view || kind.value.storage === Storage.POINTER;
}

/** The type of an array that is stored inside a struct, or in a buffer that the host provides. */
export function inPlace(
  element: number,
  as: ValueHint['as'],
  context: HintContext,
  length?: Length,
  used?: Length,
): number {
  const { types } = context.lookup.draft;
  if (as === 'pointer' || as === 'value') {
    throw new HintMismatch(`an array in place cannot be a '${as}'.`);
  }
  const storage = Storage.INLINE;
  if (as === 'text') {
    return types.add({ $case: 'text', value: { unitSize: unitSizeOf(element, context), storage, length } });
  }
  const bytes = as === 'bytes' || element === 0;
  return types.add({
    $case: 'sequence',
    value: { element: bytes ? byteOf(element, context) : copyable(element, context), storage, length, used },
  });
}

/** Decides what a pointer is bound as, if the hint's `as` does not say. */
function formOf({ text }: PointerView, hint: ValueHint, direction: Direction): NonNullable<ValueHint['as']> {
  // With `times` or `offset`, the caller says which part of the memory is meant. So it stays a
  // pointer, and the host checks its size.
  if (direction === 'argument' && (hint.times ?? hint.offset) !== undefined) return 'pointer';
  if (hint.as) return hint.as;
  if (text && !hint.to && hint.ownership !== 'consumed') return 'text';
  return hint.length !== undefined || hint.terminated ? 'array' : 'pointer';
}

interface Copy {
  readonly hint: ValueHint;
  readonly length: Length | undefined;
  readonly direction: Direction;
  readonly context: HintContext;
}

/** The type of a pointer whose target is copied to or from the client. */
function copied(view: PointerView, form: 'text' | 'bytes' | 'array' | 'value', copy: Copy): number {
  const { hint, length, direction, context } = copy;
  const { types } = context.lookup.draft;
  const { target, constant } = view;
  const goesToLibrary = direction === 'argument' || direction === 'callbackResult';
  if (hint.ownership === 'consumed') {
    throw new HintMismatch("the library cannot take over a copy: add as: 'pointer'.");
  }
  if (hint.ownership === 'owned' && !hint.free) {
    throw new HintMismatch("a copy is not 'owned': name the function that frees the original in 'free'.");
  }
  const free = freeOf(hint, direction, context);
  const lifetime = goesToLibrary ? (lifetimeOf(hint, context) ?? view.text?.lifetime) : undefined;
  const isWritable = !constant && (direction === 'argument' || direction === 'callbackArgument');
  const storage = Storage.POINTER;
  if (form === 'value') {
    if (target === 0) throw new HintMismatch("it points to void: say in 'to' what the value is.");
    if (isWritable) {
      return types.add({ $case: 'cell', value: { target: copyable(target, context) } });
    }
    return types.add({ $case: 'optional', value: { value: copyable(target, context), free } });
  }
  if (form === 'text') {
    const counted = length?.source?.$case === 'terminated' ? undefined : length;
    // The host frees a `BSTR` that it is given, unless a hint says that someone else does.
    const isFreedOtherwise = free !== undefined || (hint.ownership === 'borrowed' && !goesToLibrary);
    const bstr = view.text?.bstr === true && !isFreedOtherwise;
    return types.add({
      $case: 'text',
      value: { unitSize: unitSizeOf(target, context), storage, length: counted, free, lifetime, bstr },
    });
  }
  if (!length && !goesToLibrary) {
    throw new HintMismatch("to be copied, it needs a 'length', or to be 'terminated'.");
  }
  const element = form === 'bytes' && target !== 0 ? byteOf(target, context) : copyable(target, context);
  const acceptsText = view.text?.unitSize === 1;
  return types.add({
    $case: 'sequence',
    value: { element, storage, length, free, lifetime, acceptsText, writable: isWritable },
  });
}

function unitSizeOf(element: number, context: HintContext): number {
  const size = element === 0 ? 1 : integerSize(context.lookup.draft.types, element);
  if (size === undefined || size > 4) throw new HintMismatch('it does not point to characters.');
  return size;
}

function byteOf(element: number, context: HintContext): number {
  const { types } = context.lookup.draft;
  if (element === 0 || integerSize(types, element) === 1) return types.primitive(Primitive.UINT8);
  throw new HintMismatch("its elements are not bytes: use 'array', or add to: 'uint8'.");
}

/** Returns the type, or throws if the host cannot copy its values. */
export function copyable(type: number, context: HintContext): number {
  if (isCopyable(context.lookup.draft.types, type)) return type;
  throw new HintMismatch('it points to an object that cannot be copied, only held by a handle.');
}

import { type Length, Ownership, Primitive, Storage } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import { freeOf, holdingOf, lifetimeOf } from './holding.js';
import { amended, integerSize, isCopyable, type Pointing, pointing, unitType } from './kinds.js';
import { Misfit } from './misfit.js';
import { allowOnly, type Direction, type Site } from './site.js';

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
export function reshape(type: number, hint: ValueHint, direction: Direction, site: Site): number {
  const { types } = site.lookup.draft;
  const kind = types.at(type);
  if ((kind.$case === 'text' || kind.$case === 'sequence') && kind.value.storage === Storage.INLINE) {
    allowOnly(hint, ['as', 'to', 'length', 'terminated'], 'an array in place');
    const own = kind.$case === 'text' ? unitType(types, kind.value.unitSize) : kind.value.element;
    const as = hint.as ?? (kind.$case === 'text' && !hint.to ? 'text' : 'array');
    return inPlace(hint.to ? site.lookup.type(hint.to) : own, as, site, site.lengthOf(hint) ?? kind.value.length);
  }
  const view = kind.$case === 'cell' ? { target: kind.value.target, constant: false } : pointing(types, type);
  if (!view && Object.values(hint).every((value) => value === undefined || value === false)) return type;
  if (!view) throw new Misfit('it is not a pointer or an array.');
  allowOnly(hint, SHAPE_KEYS, direction === 'result' ? 'a result' : 'this pointer');
  const target = hint.to ? site.lookup.type(hint.to) : view.target;
  const length = site.lengthOf(hint) ?? view.pointer?.length ?? view.text?.length;
  const form = formOf(view, hint, direction);
  if (form !== 'pointer') return copied({ ...view, target }, form, { hint, length, direction, site });
  if (length?.source?.$case === 'terminated') throw new Misfit("a handle cannot be 'terminated'.");
  const lent = direction === 'offer' && !view.pointer && { ownership: Ownership.LENT };
  return amended(types, view.pointer, {
    target,
    constant: view.constant,
    length,
    ...lent,
    ...holdingOf(hint, direction, site),
  });
}

/** An array that lies in a struct, or in a buffer that the host provides. */
export function inPlace(element: number, as: ValueHint['as'], site: Site, length?: Length, used?: Length): number {
  const { types } = site.lookup.draft;
  if (as === 'pointer' || as === 'value') throw new Misfit(`an array in place cannot be a '${as}'.`);
  const storage = Storage.INLINE;
  if (as === 'text')
    return types.add({ $case: 'text', value: { unitSize: unitSizeOf(element, site), storage, length } });
  const bytes = as === 'bytes' || element === 0;
  return types.add({
    $case: 'sequence',
    value: { element: bytes ? byteOf(element, site) : copyable(element, site), storage, length, used },
  });
}

function formOf({ text }: Pointing, hint: ValueHint, direction: Direction): NonNullable<ValueHint['as']> {
  // The caller says how much of the memory is meant, so it stays a pointer, whose size the host checks.
  if (direction === 'argument' && (hint.times ?? hint.offset) !== undefined) return 'pointer';
  if (hint.as) return hint.as;
  if (text && !hint.to && hint.ownership !== 'consumed') return 'text';
  return hint.length !== undefined || hint.terminated ? 'array' : 'pointer';
}

interface Copy {
  readonly hint: ValueHint;
  readonly length: Length | undefined;
  readonly direction: Direction;
  readonly site: Site;
}

function copied(view: Pointing, form: 'text' | 'bytes' | 'array' | 'value', copy: Copy): number {
  const { hint, length, direction, site } = copy;
  const { types } = site.lookup.draft;
  const { target, constant } = view;
  const isInbound = direction === 'argument' || direction === 'answer';
  if (hint.ownership === 'consumed') throw new Misfit("the library cannot take over a copy: add as: 'pointer'.");
  if (hint.ownership === 'owned' && !hint.free)
    throw new Misfit("a copy is not 'owned': name the function that frees the original in 'free'.");
  const free = freeOf(hint, direction, site);
  const lifetime = isInbound ? (lifetimeOf(hint, site) ?? view.text?.lifetime) : undefined;
  const isWritable = !constant && (direction === 'argument' || direction === 'offer');
  const storage = Storage.POINTER;
  if (form === 'value') {
    if (target === 0) throw new Misfit("it points to void: say in 'to' what the value is.");
    if (isWritable) return types.add({ $case: 'cell', value: { target: copyable(target, site) } });
    return types.add({ $case: 'optional', value: { value: copyable(target, site), free } });
  }
  if (form === 'text') {
    const counted = length?.source?.$case === 'terminated' ? undefined : length;
    return types.add({
      $case: 'text',
      value: { unitSize: unitSizeOf(target, site), storage, length: counted, free, lifetime },
    });
  }
  if (!length && !isInbound) throw new Misfit("to be copied, it needs a 'length', or to be 'terminated'.");
  const element = form === 'bytes' && target !== 0 ? byteOf(target, site) : copyable(target, site);
  const acceptsText = view.text?.unitSize === 1;
  return types.add({
    $case: 'sequence',
    value: { element, storage, length, free, lifetime, acceptsText, writable: isWritable },
  });
}

function unitSizeOf(element: number, site: Site): number {
  const size = element === 0 ? 1 : integerSize(site.lookup.draft.types, element);
  if (size === undefined || size > 4) throw new Misfit('it does not point to characters.');
  return size;
}

function byteOf(element: number, site: Site): number {
  const { types } = site.lookup.draft;
  if (element === 0 || integerSize(types, element) === 1) return types.primitive(Primitive.UINT8);
  throw new Misfit("its elements are not bytes: use 'array', or add to: 'uint8'.");
}

/** Refuses a type whose values the host cannot copy. */
export function copyable(type: number, site: Site): number {
  if (isCopyable(site.lookup.draft.types, type)) return type;
  throw new Misfit('it points to an object that cannot be copied, only held by a handle.');
}

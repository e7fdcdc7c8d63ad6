import { Doubt, Primitive } from '#client';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import { integerSize, integerTargetOf, isCopyable, type PointerView, pointerViewOf } from '../contract/type-queries.js';
import {
  areSizeAndCount,
  areTwins,
  type Content,
  followsAsLength,
  isContext,
  isCounterpart,
  isDimension,
  isScalar,
  isStride,
  mayCountBytes,
  mayNotBeLength,
  namesLengthOf,
  namesString,
} from './length-names.js';

type Memory = PointerView & { readonly content: Content };

/** A parameter or a field, described by whether it could be an array or the length of one. */
interface Candidate {
  readonly index: number;
  readonly name: string;
  readonly array: Memory | undefined;
  /** Its size in bytes, if it is an integer. */
  readonly integer: number | undefined;
  /** Whether it is a `size_t` or its like. */
  readonly isWide: boolean;
  readonly pointsToInteger: boolean;
}

/** A pointer and the integer that gives its length, by their indexes. */
export interface Pair {
  readonly pointer: number;
  readonly view: PointerView;
  readonly length: number;
  readonly factor?: number;
  /** The integer has no other meaning, so it can be hidden and filled in from the array. */
  readonly isExclusive: boolean;
  readonly doubt?: Doubt;
}

/** Classifies what a pointer points to. */
export function contentOf(types: NativeTypeTable, target: number): Content {
  const kind = types.at(target);
  if (target === 0 || integerSize(types, target) === 1) return 'bytes';
  if (kind.value === Primitive.GUID) return 'items';
  return kind.$case === 'primitive' || kind.$case === 'enumeration' ? 'numbers' : 'items';
}

/**
 * Finds the pointers that have exactly one plausible length. `isOpen` says which parameters or
 * fields are not yet decided. `owner` is the name of their function, if they have one.
 */
export function pairLengths(
  types: NativeTypeTable,
  values: readonly { readonly name: string; readonly type: number }[],
  isOpen: (index: number) => boolean,
  owner = '',
): Pair[] {
  const free = new Map<number, Candidate>();
  for (const [index, { name, type }] of values.entries()) {
    if (isOpen(index)) free.set(index, candidateOf(types, index, name, type));
  }
  const pairs: Pair[] = [];
  for (const rule of [byName, byPosition]) {
    for (const candidate of free.values()) {
      for (const pair of rule(candidate, free, owner)) {
        const counter = values[pair.length]?.name ?? '';
        const hasDoubtfulUnit = contentOf(types, pair.view.target) === 'numbers' && mayCountBytes(counter);
        pairs.push({ doubt: hasDoubtfulUnit && !pair.view.text ? Doubt.UNIT : undefined, ...pair });
        for (const index of [pair.pointer, pair.length, pair.factor ?? pair.length]) {
          free.delete(index);
        }
      }
    }
  }
  return pairs;
}

/**
 * Describes a parameter or a field. A pointer that already has a length cannot be an array here.
 */
function candidateOf(types: NativeTypeTable, index: number, name: string, type: number): Candidate {
  const view = pointerViewOf(types, type);
  const isMemory =
    view && isCopyable(types, view.target) && !view.pointer?.nonNull && !(view.target === 0 && isContext(name));
  const isUnsized = isMemory && !view.text?.bstr && !(view.pointer ?? view.text)?.length;
  let array: Memory | undefined;
  if (isUnsized) array = { ...view, content: view.text ? 'text' : contentOf(types, view.target) };
  return {
    index,
    name,
    array,
    integer: integerSize(types, type),
    isWide: types.isWideInteger(type),
    pointsToInteger: integerTargetOf(types, type) !== undefined && !namesString(name),
  };
}

/**
 * Pairs a pointer with the length that is named after it, as in `(source, sourceLen)`, wherever the
 * two are.
 */
function byName({ index: pointer, name, array: view }: Candidate, free: ReadonlyMap<number, Candidate>): Pair[] {
  if (!view) return [];
  // In `(T **items, size_t *count)`, the library returns the array, so the count is not the size of
  // the caller's memory.
  const mayBeByReference = !view.constant && view.content !== 'items';
  const counters = [...free.values()].filter(
    ({ index, integer, pointsToInteger }) => index !== pointer && (integer || (mayBeByReference && pointsToInteger)),
  );
  const named = counters.filter((counter) => namesLengthOf(counter.name, name, view.content));
  // A length by value wins. In `(dest, destCapacity, int *destLength)`, the last is only an output.
  const [only, ...others] = named.some(({ integer }) => integer) ? named.filter(({ integer }) => integer) : named;
  if (!only || others.length > 0 || isStride(free.get(only.index + 1)?.name ?? '')) return [];
  return [{ pointer, view, length: only.index, isExclusive: true }];
}

/** Pairs a pointer with the integer that directly follows it, as in `(buf, len)`. */
function byPosition(
  { index: pointer, name, array: view }: Candidate,
  free: ReadonlyMap<number, Candidate>,
  owner: string,
): Pair[] {
  const [before, counter, after] = [-1, 1, 2].map((distance) => free.get(pointer + distance));
  if (!view || !counter?.integer) return [];
  const length = counter.index;
  if (after?.integer && view.target === 0 && areSizeAndCount(counter.name, after.name)) {
    return [{ pointer, view, length, factor: after.index, isExclusive: false }];
  }
  const { isWide } = counter;
  const isUnnamedSize = !counter.name && isWide && view.content === 'bytes' && view.constant && !after?.integer;
  const siblings = { pointer: name, content: view.content, isConstant: view.constant, length: counter.name, isWide };
  if (!isUnnamedSize && !followsAsLength(siblings)) return [];
  if (after?.integer && isDimension(after.name)) return [];

  const twin = before?.array;
  const isAlike = twin?.constant && view.constant && twin.target === view.target && !twin.text && !view.text;
  const twinship = isAlike ? areTwins(before?.name ?? '', name, owner) : 'no';
  if (!twin || !mayShareLength(before.name, twin, view, counter.name)) {
    const isDoubtful = mayNotBeLength(siblings, view.target === 0, owner);
    const pair = { pointer, view, length, isExclusive: true, ...(isDoubtful && { doubt: Doubt.MEANING }) };
    // A callback has no name, and the library gives it each length.
    if (!twin || twinship === 'no' || (twinship === 'perhaps' && !owner)) return [pair];
    const shared = twinship === 'perhaps' && { isExclusive: false, doubt: Doubt.SHARING };
    return [{ ...pair, pointer: pointer - 1, view: twin, ...shared }, pair];
  }
  // The length follows two pointers. In `strncmp(a, b, n)` it is only a limit. In
  // `memcpy(to, from, n)` it is the length of both. In `sum(total, values, n)` it is that of the
  // second alone.
  if (view.text || twin.target !== view.target) return [];
  const both = twinship === 'yes' || view.target === 0 || (twin.constant && view.content === 'numbers');
  const shared = { length, isExclusive: false };
  return [...(both ? [{ ...shared, pointer: pointer - 1, view: twin }] : []), { ...shared, pointer, view }];
}

/** Whether a length after two pointers may be meant for the first as well. */
function mayShareLength(name: string, first: Memory, second: Memory, length: string): boolean {
  if (first.target !== second.target) {
    return length === 'n' && !first.constant && first.content !== 'items' && !isScalar(name);
  }
  return second.content === 'bytes' ? !first.text && (!name || isCounterpart(name)) : true;
}

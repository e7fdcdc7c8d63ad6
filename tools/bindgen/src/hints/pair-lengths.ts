import { Role } from '#client';
import type { TypeTable } from '../type-table.js';
import { integerBehind, integerSize, isCopyable, type Pointing, pointing } from './kinds.js';
import { areSizeAndCount, type Content, followsAsLength, isDimension, namesLengthOf } from './length-names.js';

/** A parameter or a field. */
interface Slot {
  readonly name: string;
  readonly type: number;
  readonly role?: Role;
}

/** A pointer and the integer that gives its length, by their indexes. */
export interface Pair {
  readonly pointer: number;
  readonly view: Pointing;
  readonly length: number;
  readonly factor?: number;
  /** The integer means nothing else, so the array can stand for both. */
  readonly isExclusive: boolean;
}

export function contentOf(types: TypeTable, target: number): Content {
  const kind = types.at(target);
  if (target === 0 || integerSize(types, target) === 1) return 'bytes';
  return kind.$case === 'primitive' || kind.$case === 'enumeration' ? 'numbers' : 'items';
}

/** Finds the pointers whose length has one plausible reading. `isOpen` says which slots may take part. */
export function pairLengths(types: TypeTable, slots: readonly Slot[], isOpen: (index: number) => boolean): Pair[] {
  const views = slots.map(({ type }) => pointing(types, type));
  const sizeAt = (index: number) => (isOpen(index) ? (integerSize(types, slots[index]?.type ?? 0) ?? 0) : 0);
  const nameAt = (index: number) => slots[index]?.name ?? '';
  const pairs: Pair[] = [];
  const arrays = views.flatMap((view, index) => {
    const isFree = view && isOpen(index) && !(view.pointer ?? view.text)?.length && !view.pointer?.nonNull;
    return isFree && isCopyable(types, view.target)
      ? { view, index, content: view.text ? ('text' as const) : contentOf(types, view.target) }
      : [];
  });
  const isPaired = (index: number) =>
    pairs.some(({ pointer, length, factor }) => [pointer, length, factor].includes(index));

  for (const { view, index: pointer, content } of arrays) {
    const named = slots.flatMap(({ name, type }, index) => {
      const counts = sizeAt(index) > 0 || (!view.constant && isOpen(index) && integerBehind(types, type) !== undefined);
      return counts && !isPaired(index) && namesLengthOf(name, nameAt(pointer), content) ? index : [];
    });
    const [length] = named;
    // `(T **items, size_t *count)` is an array that the library gives, not one that it is given.
    if (length === undefined || named.length > 1 || (content === 'items' && !sizeAt(length))) continue;
    const hasSecond =
      length === pointer + 1 &&
      sizeAt(length + 1) > 0 &&
      content !== 'text' &&
      /^(stride|step|inc.?)$/i.test(nameAt(length + 1));
    if (!hasSecond) pairs.push({ pointer, view, length, isExclusive: true });
  }

  for (const { view, index: pointer, content } of arrays) {
    const [length, next] = [pointer + 1, pointer + 2];
    if (isPaired(pointer) || isPaired(length) || sizeAt(length) === 0) continue;
    const hasNext = sizeAt(next) > 0 && !isPaired(next);
    if (hasNext && view.target === 0 && areSizeAndCount(nameAt(length), nameAt(next))) {
      pairs.push({ pointer, view, length, factor: next, isExclusive: false });
      continue;
    }
    const isUnnamedSize = !nameAt(length) && sizeAt(length) === 8 && content === 'bytes' && view.constant && !hasNext;
    if (!isUnnamedSize && !followsAsLength(nameAt(length), sizeAt(length), nameAt(pointer), content)) continue;
    if (hasNext && isDimension(nameAt(next))) continue;
    // In `memcmp(a, b, n)` it is the length of both, and in `strncmp` only a limit.
    const before = isPaired(pointer - 1) ? undefined : views[pointer - 1];
    const isShared =
      before?.target === view.target &&
      (!before.text === !view.text || !before.constant) &&
      !(view.target === 0 && /user|ctx|context|payload|opaque|handle/i.test(nameAt(pointer - 1)));
    if (!isShared || !view.text) pairs.push({ pointer, view, length, isExclusive: !isShared });
  }
  return pairs.filter(
    ({ pointer, length }) =>
      ![pointer, length].some((index) => (slots[index]?.role ?? Role.UNSPECIFIED) !== Role.UNSPECIFIED),
  );
}

import { Doubt, Length, Ownership, Role, Scope, Signature, Storage } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import type { FunctionAttributes } from '../contract/attributes.js';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import {
  integerSize,
  isCopyable,
  isVoidPointer,
  type PointerView,
  pointerViewOf,
  pointerWith,
} from '../contract/type-queries.js';
import type { IndexedHints } from './hinted.js';
import { type Pair, pairLengths } from './pair-lengths.js';

/**
 * In functions with these names, a size is the amount to allocate or to free, and not the length of
 * a buffer.
 */
const RESIZES = /alloc|resize|grow|expand|shrink|map$|free|reserve/i;

/** In functions such as `strncmp`, a count only limits how much of a string is read. */
const LIMITS = /(str|wcs)n(?!$)/i;

/** The lengths that a function's attributes give, which overrule its names. */
export interface StatedLengths {
  readonly lengths?: FunctionAttributes['lengths'] | undefined;
  /** Whether the function may have overloads, with which a shorter form could be confused. */
  readonly isOverloaded?: boolean;
}

/**
 * Pairs pointers with their lengths where no hint has, in nested callbacks too. Returns a
 * description of each guess. `name` is the function's name, and is undefined for a callback.
 */
export function inferLengths(
  types: NativeTypeTable,
  signature: Signature,
  hints: IndexedHints,
  name?: string,
  { lengths: stated = [], isOverloaded = false }: StatedLengths = {},
): string[] {
  const { parameters, result } = signature;
  const isCallback = name === undefined;
  const resizes = isCallback ? isVoidPointer(types, result) : RESIZES.test(name);
  const taken = countersIn(types, parameters);
  const isOpen = (index: number) => !taken.has(index) && !parameters[index]?.role && !fixesShape(hints.get(index));
  const nameAt = (index: number) => parameters[index]?.name || `arg${index}`;
  const found = LIMITS.test(name ?? '') ? [] : pairLengths(types, parameters, isOpen, name);
  const guessed = found.filter(({ view }) => view.constant || !resizes);
  const usable = stated.filter(({ pointer, length }) => isOpen(pointer) && isOpen(length) && !LIMITS.test(name ?? ''));
  const guesses = withStatedPairs(types, parameters, guessed, usable).map((pair) => {
    const { pointer, view, length, factor, isExclusive, doubt } = pair;
    const [array, counter] = [parameters[pointer], parameters[length]];
    if (!array || !counter) throw new RangeError('A pair lies outside its signature.');
    const source = Length.fromPartial({
      source: { $case: 'parameter', value: length },
      factorParameter: factor,
      doubt,
    });
    const isHeld = ![Ownership.UNSPECIFIED, Ownership.LENT].includes(view.pointer?.ownership ?? Ownership.UNSPECIFIED);
    if (view.constant && isExclusive && (!isHeld || view.pointer?.ownership === Ownership.KEPT)) {
      array.type = counted(types, view, source);
      counter.role = Role.LENGTH;
      return `${nameAt(length)} is the length of ${nameAt(pointer)}`;
    }
    const lent = isCallback && !isHeld && { ownership: Ownership.LENT };
    array.type = view.text
      ? counted(types, view, source)
      : pointerWith(types, view.pointer, { length: source, ...lent });
    if (pair.isStated && !isOverloaded && usable.length + guessed.length === 1 && mayLeaveOut(types, signature, view)) {
      counter.role = Role.LENGTH;
      return `${nameAt(length)} is the length of ${nameAt(pointer)}`;
    }
    if (doubt === Doubt.SHARING) return `${nameAt(length)} may be the length of ${nameAt(pointer)} too`;
    return `${nameAt(pointer)} has room for ${nameAt(length)}${factor === undefined ? '' : ` × ${nameAt(factor)}`}`;
  });
  for (const [index, parameter] of parameters.entries()) {
    if (hints.get(index)?.params || hints.get(index)?.returns) continue;
    const inner: string[] = [];
    parameter.type = inferInCallback(types, parameter.type, inner);
    guesses.push(...inner.map((guess) => `in ${nameAt(index)}, ${guess}`));
  }
  return guesses;
}

/** Confirms the guesses that attributes agree with, and replaces those that they contradict. */
function withStatedPairs(
  types: NativeTypeTable,
  parameters: Signature['parameters'],
  guessed: readonly Pair[],
  stated: FunctionAttributes['lengths'],
): (Pair & { isStated?: boolean })[] {
  type Ends = (typeof stated)[number];
  const agree = (a: Ends, b: Ends) => a.pointer === b.pointer && a.length === b.length;
  const viewAt = (index: number) => pointerViewOf(types, parameters[index]?.type ?? 0);
  // An output may well be as long as the input that a guess is about.
  const contradicts = (fact: Ends, guess: Ends) =>
    fact.pointer === guess.pointer || (fact.length === guess.length && viewAt(fact.pointer)?.constant);
  const kept = guessed.flatMap((pair) => {
    if (stated.some((each) => agree(each, pair))) return { ...pair, doubt: undefined, factor: undefined };
    return stated.some((each) => contradicts(each, pair)) ? [] : pair;
  });
  const added = stated.flatMap(({ pointer, length }, index) => {
    const view = viewAt(pointer);
    const isNew = ![...kept, ...stated.slice(0, index)].some((each) => each.pointer === pointer);
    const fits = view && isCopyable(types, view.target) && integerSize(types, parameters[length]?.type ?? 0);
    return isNew && fits ? { pointer, view, length, isExclusive: false, isStated: true } : [];
  });
  return [...kept, ...added];
}

/**
 * Whether a length that only an attribute gives can be left out too. A string that stands for bytes
 * is sent with its zero, so its count would be one too many.
 */
function mayLeaveOut(types: NativeTypeTable, { parameters, open }: Signature, view: PointerView): boolean {
  const takesString = !view.text && (integerSize(types, view.target) ?? 4) <= 2;
  return view.constant && !open && !takesString && parameters.every(({ role }) => role !== Role.LENGTH);
}

/**
 * Returns a function pointer's type with its lengths inferred. Any other type is returned as it is.
 */
export function inferInCallback(types: NativeTypeTable, type: number, guesses: string[] = []): number {
  const kind = types.at(type);
  if (kind.$case !== 'function') return type;
  const signature = Signature.fromPartial(kind.value);
  guesses.push(...inferLengths(types, signature, new Map()));
  return types.add({ $case: 'function', value: signature });
}

/** The type that a pointer gets once its length is known: text or a sequence, which is copied. */
export function counted(types: NativeTypeTable, { target, text, pointer }: PointerView, length: Length): number {
  if (text) return types.add({ $case: 'text', value: { ...text, length } });
  const { ownership, party } = pointer ?? {};
  const scope = party ? Scope.OWNER : Scope.CLIENT;
  const lifetime = ownership === Ownership.KEPT ? { scope, party } : undefined;
  return types.add({ $case: 'sequence', value: { element: target, storage: Storage.POINTER, length, lifetime } });
}

/** Whether a hint says what shape a value has, as opposed to who owns it. */
export function fixesShape(hint: ValueHint | undefined): boolean {
  return [hint?.as, hint?.length, hint?.terminated, hint?.free].some((value) => value !== undefined);
}

/** The parameters that are already some value's length. */
function countersIn(types: NativeTypeTable, values: readonly { type: number }[]): Set<number | undefined> {
  return new Set(
    values.flatMap(({ type }) => {
      const outer = types.at(type);
      const { value } = outer.$case === 'cell' ? types.at(outer.value.target) : outer;
      const length = typeof value === 'object' && 'length' in value ? value.length : undefined;
      return length?.source?.$case === 'parameter' ? [length.source.value, length.factorParameter] : [];
    }),
  );
}

// Translates a SAL annotation into the hint that says the same. Where no hint does, the value stays
// a plain pointer, which works as the library's manual describes it.
import { Primitive, Storage } from '#client';
import type { LengthHint, ValueHint } from '../config/native-hints-schema.js';
import type { AnnotatedValue, Count } from '../contract/annotation.js';
import { classTargetOf, integerSize, integerTargetOf, pointerViewOf } from '../contract/type-queries.js';
import type { HintContext } from './hint-context.js';
import { needsMoreThanOneBlank } from './single-output.js';

/** One annotated parameter or field, among its siblings. */
export interface AnnotatedPlace {
  readonly index: number;
  readonly direction: 'argument' | 'callbackArgument' | 'stored';
  readonly context: HintContext;
  /** The annotations of all the siblings, by index. */
  readonly all: readonly (AnnotatedValue | undefined)[];
}

type Extent = { length: LengthHint; times?: number };

/** Returns the hint for an annotation, or undefined if there is nothing that can be said. */
export function hintFor(annotation: AnnotatedValue, place: AnnotatedPlace): ValueHint | undefined {
  const { access, size } = annotation;
  const { direction, context, index } = place;
  const kind = context.lookup.draft.types.at(context.siblings[index]?.type ?? 0);
  if (access === 'unknown' || (kind.$case === 'text' && kind.value.bstr)) return undefined;
  if (direction === 'stored') return access === 'field' ? fieldHint(annotation, place) : undefined;
  if (access === 'in') return inputHint(annotation, place);
  if (direction === 'callbackArgument') return access === 'outptr' ? undefined : asPointer(annotation, place);
  if (access === 'reserved') return { constant: 0 };
  if (isOverlapped(context)) return access === 'outptr' ? undefined : asPointer(annotation, place);
  if (access === 'outptr')
    return size ? { out: true, as: 'pointer', ...extentOf(size, annotation, place) } : { out: true };
  if (access === 'out' && !size) return singleOutputHint(annotation, place);
  if (access === 'out') return bufferHint(annotation, place);
  return access === 'inout' ? extentOf(size, annotation, place) : undefined;
}

function inputHint(annotation: AnnotatedValue, place: AnnotatedPlace): ValueHint | undefined {
  const { size, pointsToCharacters, terminator, elementSize, isInBytes, text } = annotation;
  const { types } = place.context.lookup.draft;
  const view = pointerViewOf(types, place.context.siblings[place.index]?.type ?? 0);
  const isText = pointsToCharacters && terminator !== 'two zeros' && (terminator === 'zero' || elementSize > 1);
  // With `_In_reads_z_(n)`, text may end before `n`, which is then only a limit.
  if (!size || (pointsToCharacters && /_z(_|\()/.test(text))) {
    if (isText) return { as: 'text' };
    return view && types.at(view.target).value === Primitive.GUID && !size ? { as: 'value' } : undefined;
  }
  if (isOverlapped(place.context)) return asPointer(annotation, place);
  const extent = extentOf(size, annotation, place);
  if (!extent || !pointsToCharacters) return extent;
  return { ...extent, as: isInBytes && elementSize === 1 && !isText ? 'bytes' : 'text' };
}

/** `_Out_` on characters is a buffer, which is only an output if it is declared as an array. */
function singleOutputHint(
  { pointsToCharacters }: AnnotatedValue,
  { index, all, context }: AnnotatedPlace,
): ValueHint | undefined {
  if (pointsToCharacters) return { out: true, as: 'text' };
  return needsMoreThanOneBlank(index, all, context) ? undefined : { out: true };
}

/** The hint for a buffer that the caller provides and the library fills. */
function bufferHint(annotation: AnnotatedValue, place: AnnotatedPlace): ValueHint | undefined {
  const { size, used, pointsToCharacters, terminator, elementSize, isInBytes } = annotation;
  const { types } = place.context.lookup.draft;
  const capacity = extentOf(size, annotation, place);
  // A capacity must be known before the call.
  const isLate = size?.kind === 'result' || (size?.kind === 'sibling' && place.all[size.index]?.access === 'out');
  if (!capacity || isLate) return undefined;
  // On a `T **`, an `out` hint would describe memory that the library allocates.
  const view = pointerViewOf(types, place.context.siblings[place.index]?.type ?? 0);
  if (view && pointerViewOf(types, view.target)) return { ...capacity, as: 'pointer' };

  // A `char` buffer whose bytes are counted may hold zeros, so it is only text if something says so.
  const isText = terminator === 'zero' || elementSize > 1 || (!used && !isInBytes);
  if (pointsToCharacters && terminator !== 'two zeros' && isText) return { ...capacity, out: true, as: 'text' };
  if (!used) return { ...capacity, out: true, as: 'array' };
  const filled = extentOf(used, annotation, place);
  if (!filled || filled.times !== undefined) return { ...capacity, as: 'pointer' };
  return { ...capacity, out: true, as: 'array', used: filled.length };
}

function fieldHint(annotation: AnnotatedValue, place: AnnotatedPlace): ValueHint | undefined {
  const { size, used, terminator, pointsToCharacters, elementSize } = annotation;
  const { siblings, lookup } = place.context;
  const kind = lookup.draft.types.at(siblings[place.index]?.type ?? 0);
  const extent = extentOf(size, annotation, place);
  if ((kind.$case === 'text' || kind.$case === 'sequence') && kind.value.storage === Storage.INLINE) {
    // Only an array at the end, declared as `[]` or `[1]`, goes on beyond its declared size.
    const declared = kind.value.length?.source;
    const isFlexible = place.index === siblings.length - 1 && declared?.$case === 'constant' && declared.value <= 1;
    return isFlexible && !used && size?.kind === 'sibling' ? extent : undefined;
  }
  // The size of text that ends in a zero is only its capacity.
  if (!extent || terminator === 'zero') return undefined;
  if (used) return asPointer(annotation, place);
  return pointsToCharacters && elementSize === 1 ? { ...extent, as: 'bytes' } : extent;
}

/** Leaves the memory to the caller, and has the host check its size. */
function asPointer(annotation: AnnotatedValue, place: AnnotatedPlace): ValueHint | undefined {
  const extent = extentOf(annotation.size, annotation, place);
  return extent && annotation.size?.kind !== 'result' ? { ...extent, as: 'pointer' } : undefined;
}

/** A count in elements, if a contract can hold it. */
function extentOf(
  count: Count | undefined,
  annotation: AnnotatedValue,
  { context }: AnnotatedPlace,
): Extent | undefined {
  const { types, annotations } = context.lookup.draft;
  const divisor = annotation.isInBytes ? annotation.elementSize : 1;
  if (count?.kind === 'constant') {
    const length = (annotations?.constants.get(count.expression) ?? Number.NaN) / divisor;
    return Number.isInteger(length) ? { length } : undefined;
  }
  if (divisor !== 1) return undefined;
  if (count?.kind === 'result') return { length: 'return' };
  if (count?.kind !== 'sibling') return undefined;
  const type = context.siblings[count.index]?.type ?? 0;
  const isInteger = (count.isIndirect ? integerTargetOf(types, type) : integerSize(types, type)) !== undefined;
  if (!isInteger) return undefined;
  return { length: { param: count.index }, ...(count.times !== undefined && { times: count.times }) };
}

/** A function that takes an `OVERLAPPED` may go on using its buffers after it has returned. */
function isOverlapped({ siblings, lookup }: HintContext): boolean {
  const { types } = lookup.draft;
  return siblings.some(({ type }) => {
    const kind = types.at(classTargetOf(types, type) ?? 0);
    return kind.$case === 'classType' && kind.value.name.endsWith('OVERLAPPED');
  });
}

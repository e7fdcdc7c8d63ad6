import type { ValueHint } from '../config/native-hints-schema.js';
import type { AnnotatedValue } from '../contract/annotation.js';
import { integerSize, pointerViewOf, pointerWith } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';
import { type AnnotatedPlace, hintFor } from './annotation-hints.js';
import { HintMismatch } from './hint-tracker.js';

/** The annotated parameters of one function, or the annotated fields of one struct. */
export interface AnnotatedValues extends Omit<AnnotatedPlace, 'index'> {
  /** The values that the user gave a hint for, which replaces the annotation. */
  readonly hinted: ReadonlySet<number>;
  /** Applies a hint to a value, as if it had this type. It throws a `HintMismatch` if it does not fit. */
  readonly apply: (index: number, hint: ValueHint, type: number) => void;
}

/** What came of the annotations. */
export interface AppliedAnnotations {
  /** Hints that stand for what the annotations settled, so that inference leaves it alone. */
  readonly settled: Map<number, ValueHint>;
  /** A sentence for each annotation, for `inspect`. */
  readonly notes: string[];
}

/** Applies SAL annotations as hints. One that does not fit is passed over, and is never an error. */
export function applyAnnotations(values: AnnotatedValues): AppliedAnnotations {
  const { all, context, hinted } = values;
  const { types, annotations } = context.lookup.draft;
  const settled = new Map<number, ValueHint>();
  const notes: string[] = [];
  for (const [index, { name, type }] of context.siblings.entries()) {
    const label = name || `arg${index}`;
    const inner = annotations?.callbacks.get(type) ?? [];
    if (inner.some(Boolean)) {
      if (!hinted.has(index)) attempt(values, index, { params: {} }, type);
      settled.set(index, { params: {} });
      notes.push(...inner.flatMap((each, at) => (each ? `in ${label}, parameter ${at} is ${each.text}` : [])));
    }
    const annotation = all[index];
    if (!annotation || hinted.has(index)) continue;
    const hint = hintFor(annotation, { ...values, index });
    const isApplied = attempt(values, index, hint, typeFor(annotation, type, values));
    const isLost = !isApplied && (annotation.size !== undefined || !['in', 'inout'].includes(annotation.access));
    notes.push(`${label} is ${annotation.text}${isLost ? ', which is not applied: pass it as in C' : ''}`);
    if (!isApplied && leavesLengthOpen(annotation, type, types)) continue;
    for (const other of [index, ...annotation.mentions]) settled.set(other, { as: 'pointer', ...settled.get(other) });
  }
  for (const index of countsToKeep(all)) {
    if (!hinted.has(index)) attempt(values, index, {}, context.siblings[index]?.type ?? 0);
  }
  return { settled, notes };
}

/** Applies a hint, or else only the type. Returns whether the hint fitted. */
function attempt({ apply, context }: AnnotatedValues, index: number, hint: ValueHint | undefined, type: number) {
  if (!hint && type === context.siblings[index]?.type) return false;
  try {
    apply(index, hint ?? {}, type);
    return hint !== undefined;
  } catch (error) {
    if (!(error instanceof HintMismatch)) throw error;
    return false;
  }
}

/**
 * Makes an `_In_` pointer `const`, as Windows's headers often omit that. It then takes a plain
 * object, and is not copied back. A handle stays as it is.
 */
function typeFor({ access, size }: AnnotatedValue, type: number, { context, direction }: AnnotatedValues): number {
  const { types } = context.lookup.draft;
  const kind = types.at(type);
  if (access !== 'in' || direction === 'stored') return type;
  if (kind.$case === 'cell') return pointerWith(types, undefined, { target: kind.value.target, constant: true });
  if (kind.$case !== 'pointer') return type;
  const target = types.at(kind.value.target);
  const isHandle = kind.value.target === 0 || (target.$case === 'classType' && !target.value.plain);
  return isHandle && !size ? type : pointerWith(types, kind.value, { constant: true });
}

/**
 * An annotation with no size says nothing of how many bytes there are. For writable memory it leaves
 * the names to count too, since all that they can add is a check of the size.
 */
function leavesLengthOpen({ access, size }: AnnotatedValue, type: number, types: TypeTable): boolean {
  if (size || access === 'unknown') return false;
  const { pointer, text } = pointerViewOf(types, type) ?? {};
  if (!pointer) return !text;
  return access !== 'in' || pointer.target === 0 || integerSize(types, pointer.target) === 1;
}

/**
 * The counts that must stay in the signature, because the host could not work them out: one that
 * the library reads and writes, and one that an array which may be null shares with another value.
 */
function countsToKeep(all: AnnotatedValues['all']): number[] {
  return [...all.keys()].filter((index) => {
    const users = all.filter((each) => each?.mentions.includes(index));
    const own = all[index]?.access;
    if (own === 'out' || own === 'reserved') return false;
    return (own === 'inout' && users.length > 0) || (users.length > 1 && users.some((each) => each?.isOptional));
  });
}

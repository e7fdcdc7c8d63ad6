import type { Field, Parameter } from '#client';

/** A number of elements or of bytes, as a SAL annotation gives it. */
export type Count =
  | { readonly kind: 'constant'; readonly expression: string }
  | { readonly kind: 'result' }
  /** Another parameter or field, by its index. `isIndirect` is for `*count`, and `times` for `size * count`. */
  | { readonly kind: 'sibling'; readonly index: number; readonly isIndirect: boolean; readonly times?: number }
  /** An expression that a contract cannot hold. */
  | { readonly kind: 'unknown' };

/** What Microsoft's source annotation language, SAL, says of one parameter or field. */
export interface Annotation {
  /** The annotation as it is written. */
  readonly text: string;
  /**
   * What the library does with the memory. With `'outptr'` it stores a pointer there, and `size`
   * describes what that points to. `'unknown'` is for one that depends on a condition.
   */
  readonly access: 'in' | 'out' | 'inout' | 'outptr' | 'field' | 'reserved' | 'unknown';
  /** How much memory there is. Without it, there is one element, or text up to its zero. */
  readonly size: Count | undefined;
  /** How much of that the library fills. */
  readonly used: Count | undefined;
  readonly isInBytes: boolean;
  readonly isOptional: boolean;
  /** How text there ends: with a zero, or with two if it is a list of strings. */
  readonly terminator: 'zero' | 'two zeros' | undefined;
  /** The indexes of the parameters or fields that it names. */
  readonly mentions: readonly number[];
}

/** An annotation, with what C says of the memory that it describes. */
export interface AnnotatedValue extends Annotation {
  /** The size in bytes of what the pointer points to. It is 1 for `void`. */
  readonly elementSize: number;
  readonly pointsToCharacters: boolean;
}

/** All of a library's annotations. */
export interface Annotations {
  readonly values: Map<Parameter | Field, AnnotatedValue>;
  /** Those of a callback's parameters, by the index of its type. */
  readonly callbacks: Map<number, readonly (AnnotatedValue | undefined)[]>;
  /** The values of the constant expressions in them. */
  readonly constants: Map<string, number>;
}

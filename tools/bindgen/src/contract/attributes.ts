import type { Field, Signature } from '#client';

/** What GCC's and Clang's attributes say of one function. Parameters are given by their indexes. */
export interface FunctionAttributes {
  /** From `access` and `counted_by`: a pointer, and the integer that counts its elements. */
  readonly lengths: readonly { readonly pointer: number; readonly length: number }[];
  readonly nonNull: readonly number[];
  /** From `malloc`: the result is new memory. */
  readonly allocates: boolean;
  /** The functions that `malloc` names for freeing it. */
  readonly deallocators: readonly string[];
  /** From `lifetimebound`: the result may point into these. */
  readonly lifetimeBound: readonly number[];
}

/** All of a library's attributes. */
export interface Attributes {
  readonly functions: Map<Signature, FunctionAttributes>;
  /** From `counted_by`: the name of the field that counts this one's elements. */
  readonly fields: Map<Field, string>;
}

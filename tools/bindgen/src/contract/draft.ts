import type { Alias, Constant, Member, Parameter, Skipped } from '#client';
import type { Annotations } from './annotation.js';
import type { Attributes } from './attributes.js';
import type { NativeTypeTable } from './native-type-table.js';

/**
 * A native contract that is still being built. The C or C++ reader makes one, and macros, hints and
 * inference then change it in place.
 */
export interface Draft {
  readonly types: NativeTypeTable;
  readonly members: Member[];
  readonly constants: Constant[];
  readonly aliases: Alias[];
  readonly skipped: Skipped[];
  /** The shim's path in the binding's folder, or empty if there is no shim. */
  readonly shim: string;
  /**
   * The parameters that are buffers of characters, which the contract cannot tell from buffers of
   * numbers.
   */
  readonly textBuffers?: Set<Parameter>;
  /** The headers' SAL annotations, if they are written for Windows. */
  readonly annotations?: Annotations | undefined;
  readonly attributes?: Attributes | undefined;
}

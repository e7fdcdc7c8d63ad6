import type { Alias, Constant, Member, Parameter, Skipped } from '#client';
import type { TypeTable } from './type-table.js';

/** A native contract in the making. A reader gives one, and macros, hints and inferences then change it in place. */
export interface Draft {
  readonly types: TypeTable;
  readonly members: Member[];
  readonly constants: Constant[];
  readonly aliases: Alias[];
  readonly skipped: Skipped[];
  /** As `NativeLibrary.shim`. */
  readonly shim: string;
  /** The parameters that are buffers of characters, which the contract cannot tell from buffers of numbers. */
  readonly textBuffers?: Set<Parameter>;
}

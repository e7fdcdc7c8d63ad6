import type { TypeWriter } from './type-writer.js';

/** The types of `outrigger/runtime` that have a twin for `sync.d.ts`, whose name starts with `Sync`. */
type Twinned =
  | 'Allocator'
  | 'Callback'
  | 'DotnetObject'
  | 'FunctionHandle'
  | 'NativeObject'
  | 'NumberPointer'
  | 'Pointer'
  | 'Properties'
  | 'VoidCallback'
  | 'VoidPointer';

/** Writes a reference to one of those types, or to its twin. */
export function runtimeType({ style }: Pick<TypeWriter, 'style'>, name: Twinned): string {
  return style === 'sync' ? `$.Sync${name}` : `$.${name}`;
}

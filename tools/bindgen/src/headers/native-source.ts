import type { AttributeReader } from '../attributes/attribute-reader.js';
import type { Cursor } from '../clang/cursor.js';
import type { TranslationUnit } from '../clang/translation-unit.js';
import type { Exports } from '../libraries/exports.js';
import type { ShimSettings } from '../shim/shim-settings.js';
import type { Target } from '../target/target.js';

/**
 * The parsed headers and the libraries behind them: what the C and the C++ reader both start from.
 */
export interface NativeSource {
  /** The parsed headers. They are disposed once the reader's promise settles. */
  readonly unit: TranslationUnit;
  /** Whether a declaration is the library's, and not that of something it includes. */
  readonly owns: (cursor: Cursor) => boolean;
  /**
   * Whether a qualified name is to be read: `include` and `exclude` let it through, or a hint needs
   * it.
   */
  readonly selects: (name: string) => boolean;
  readonly target: Target;
  /** Whether the library is a DLL, or its headers needed Windows's definitions to compile. */
  readonly usesWindowsHeaders: boolean;
  readonly exports: Exports;
  readonly attributes: AttributeReader;
  readonly shim: ShimSettings;
}

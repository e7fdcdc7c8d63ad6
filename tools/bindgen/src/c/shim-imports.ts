import { CallingConvention } from '#client';
import type { NativeOptions } from '../config/native-schema.js';
import { UnbindableError } from '../errors/unbindable-error.js';
import type { NativeSource } from '../headers/native-source.js';
import { conventionHints } from '../hints/convention-hints.js';
import { nameInSymbol, readingsOf } from '../libraries/windows/decoration.js';
import type { ImportFinder } from '../shim/build-dll-shim.js';
import { hasConventions } from '../target/conventions.js';

/**
 * Makes the function that finds what the inline functions of a DLL's header call. They are compiled
 * as the header has them, so one that would call wrongly is refused.
 */
export function importFinder({ exports, target }: NativeSource, { functions = {} }: NativeOptions): ImportFinder {
  const conventionHint = conventionHints(functions);
  return (symbol, isDllImport) => {
    const name = nameInSymbol(symbol, target.architecture);
    const found = exports.findImport(name);
    if (!found?.library) throw new UnbindableError(`the library does not export ${name}`);
    if (found.isData && !isDllImport) {
      throw new UnbindableError(`it uses the variable ${name}, which the header does not mark __declspec(dllimport)`);
    }
    if (hasConventions(target) && !found.isData) {
      const called = readingsOf(symbol)[0]?.decoration;
      const convention = conventionHint(name) ?? found.decoration?.convention;
      const bytes = found.decoration?.argumentBytes;
      const differs = convention !== undefined && convention !== (called?.convention ?? CallingConvention.UNSPECIFIED);
      if (differs || (bytes !== undefined && bytes !== called?.argumentBytes)) {
        throw new UnbindableError(`it calls ${name} as the header declares it, which is not how the DLL has it`);
      }
    }
    return { symbol, library: found.library, exported: found.symbol };
  };
}

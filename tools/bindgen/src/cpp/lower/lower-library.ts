import type { Rejections } from '../../shim/piece.js';
import type { CppLibrary } from '../model.js';
import { bindBases, bindDowncast, bindLayout, bindRelease } from './bind-class.js';
import { bindFunctions, bindItems, implicitConstructors } from './bind-functions.js';
import { bindImplementation } from './bind-implementation.js';
import { bindAliases, bindEnumerators } from './bind-names.js';
import { bindVariable } from './bind-variable.js';
import { exportEntryPoint } from './entry-point.js';
import { Output } from './output.js';

/** Makes a library's contract and the source of its shim, leaving out what an earlier build rejected. */
export function lowerLibrary(library: CppLibrary, rejected: Rejections): Output {
  const output = new Output(library, rejected);
  const classes = [...output.classes.all.values()];
  for (const bound of classes) {
    bindLayout(output, bound);
    bindBases(output, bound);
    bindRelease(output, bound);
    bindDowncast(output, bound);
  }
  for (const bound of classes) {
    const { source, type } = bound;
    bindImplementation(output, bound);
    bindFunctions(output, [...implicitConstructors(bound), ...source.functions]);
    bindItems(output, bound);
    for (const variable of source.variables) {
      if (!variable.place || (source.isOwn && !type.plain)) bindVariable(output, variable);
    }
  }
  bindFunctions(output, library.functions);
  for (const variable of library.variables) bindVariable(output, variable);
  bindEnumerators(output);
  bindAliases(output);
  exportEntryPoint(output);
  return output;
}

import type { Rejections } from '../../shim/piece.js';
import type { Target } from '../../target/target.js';
import type { CppLibrary } from '../model/model.js';
import { bindBases, bindDowncast, bindLayout, bindRelease } from './bind-class.js';
import { bindCopies } from './bind-copies.js';
import { bindFunctions, bindItems, implicitConstructors } from './bind-functions.js';
import { bindImplementation } from './bind-implementation.js';
import { bindAliases, bindEnumerators } from './bind-names.js';
import { bindVariable } from './bind-variable.js';
import { BindingBuilder } from './binding-builder.js';
import { exportEntryPoint } from './entry-point.js';

/**
 * Lowers a C++ library to C: it makes the contract, and the source of a shim whose functions have C
 * signatures. Whatever an earlier pass of the build rejected is left out.
 */
export function lowerLibrary(library: CppLibrary, rejected: Rejections, target: Target): BindingBuilder {
  const builder = new BindingBuilder(library, rejected, target);
  const classes = [...builder.classes.all.values()];
  for (const bound of classes) {
    bindLayout(builder, bound);
    bindBases(builder, bound);
    bindRelease(builder, bound);
    bindDowncast(builder, bound);
  }
  for (const bound of classes) {
    const { source, type } = bound;
    bindImplementation(builder, bound);
    bindFunctions(builder, [...implicitConstructors(bound), ...source.functions]);
    bindItems(builder, bound);
    for (const variable of source.variables) {
      if (!variable.place || (source.isOwn && !type.plain)) bindVariable(builder, variable);
    }
  }
  bindFunctions(builder, library.functions);
  for (const variable of library.variables) bindVariable(builder, variable);
  bindCopies(builder);
  bindEnumerators(builder);
  bindAliases(builder);
  exportEntryPoint(builder);
  return builder;
}

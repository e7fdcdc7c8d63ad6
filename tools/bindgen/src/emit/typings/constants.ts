import type { Constant } from '#client';
import { type ConstantTree, exportedConstants, literalOf } from '../javascript/exported-constants.js';
import { block, docComment, propertyKey } from '../javascript/syntax.js';
import type { TypeWriter } from './type-writer.js';

/** Declares the constants that a binding's module exports. */
export function declareConstants(writer: TypeWriter): string[] {
  return [...exportedConstants(writer.catalog)].flatMap(([name, tree]) =>
    declareConstant(writer, `export declare const ${name}`, tree),
  );
}

/** Declares a constant, or an object of constants. `start` is the text before the colon. */
export function declareConstant(writer: TypeWriter, start: string, tree: ConstantTree): string[] {
  if (!(tree instanceof Map)) {
    return [...docComment(tree.doc), `${start}: ${typeOf(writer, tree)};`];
  }
  const entries = [...tree].flatMap(([name, inner]) => declareConstant(writer, `readonly ${propertyKey(name)}`, inner));
  return block(`${start}: {`, entries, '};');
}

/** A constant's literal type. An enumerator also carries its enumeration's brand. */
function typeOf({ catalog, names }: TypeWriter, constant: Constant): string {
  if (constant.value?.$case === 'number' && !Number.isFinite(constant.value.value)) return 'number';
  const owner = catalog.kind(constant.owner);
  const isEnumerator = owner.$case === 'enumeration' && owner.value.name !== '';
  return (isEnumerator ? `${names.reference(constant.owner, [])} & ` : '') + literalOf(constant);
}

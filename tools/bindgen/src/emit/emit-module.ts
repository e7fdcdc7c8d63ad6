import type { Catalog } from '#client';
import { type ConstantTree, exportedConstants, literalOf } from './exported-constants.js';
import { BANNER, block, propertyKey, spaced } from './syntax.js';

/** The text of `index.js`. Constants are literals, so using one needs no host. */
export function emitModule(catalog: Catalog): string {
  const constants = exportedConstants(catalog);
  const nested = [...constants.values()].some((tree) => tree instanceof Map);
  const lines = spaced([
    [BANNER, `import { defineBinding as $defineBinding } from 'outrigger/runtime';`],
    ['export const { launch, connect, pool } = $defineBinding(import.meta.url);'],
    // A library may have a constant called `Object`.
    nested ? ['const $freeze = globalThis.Object.freeze;'] : [],
    [...constants].flatMap(([name, tree]) => assignment(`export const ${name} = `, tree, ';')),
  ]);
  return `${lines.join('\n')}\n`;
}

function assignment(start: string, tree: ConstantTree, end: string): string[] {
  if (!(tree instanceof Map)) return [start + literalOf(tree) + end];
  const entries = [...tree].flatMap(([name, inner]) => assignment(`${propertyKey(name)}: `, inner, ','));
  return block(`${start}$freeze({`, entries, `})${end}`);
}

import type { Catalog } from '#client';
import type { CallStyle } from './call-style.js';
import { type ConstantTree, exportedConstants, literalOf } from './exported-constants.js';
import { BANNER, block, joinWithBlankLines, propertyKey } from './syntax.js';

/**
 * The code with which a module finds the run-time library. A plain `import` would search only
 * above the binding's folder, which may lie outside the project that uses it.
 */
const runtime = `
// The outrigger package is the one above this folder or, failing that, the running program's.
const $require = $createRequire(import.meta.url);
const $paths = [$require.resolve('./package.json'), ...globalThis.process.argv.slice(1, 2), globalThis.process.cwd()];
const $runtime = $require($require.resolve('outrigger/runtime', { paths: $paths }));`;

const entryPoints: Record<CallStyle, string> = {
  async: 'export const { launch, connect, pool } = $runtime.defineBinding(import.meta.url);',
  sync: 'export const { launch, connect } = $runtime.defineSyncBinding(import.meta.url);',
};

/** The text of `index.js` or `sync.js`. Constants are literals, so using one needs no host. */
export function emitModule(catalog: Catalog, style: CallStyle): string {
  const constants = exportedConstants(catalog);
  const nested = [...constants.values()].some((tree) => tree instanceof Map);
  const lines = joinWithBlankLines([
    [BANNER, `import { createRequire as $createRequire } from 'node:module';`],
    runtime.trim().split('\n'),
    [entryPoints[style]],
    // `Object` is reached through `globalThis`, because a library may have a constant of that name.
    nested ? ['const $freeze = globalThis.Object.freeze;'] : [],
    [...constants].flatMap(([name, tree]) => assignment(`export const ${name} = `, tree, ';')),
  ]);
  return `${lines.join('\n')}\n`;
}

/** Writes a constant, or a frozen object of constants, between `start` and `end`. */
function assignment(start: string, tree: ConstantTree, end: string): string[] {
  if (!(tree instanceof Map)) return [start + literalOf(tree) + end];
  const entries = [...tree].flatMap(([name, inner]) => assignment(`${propertyKey(name)}: `, inner, ','));
  return block(`${start}$freeze({`, entries, `})${end}`);
}

import { type Catalog, type Constant, safeName } from '#client';
import { quote, uniqueName, valueName } from './syntax.js';

/** A constant; or a namespace, class or enumeration with constants somewhere inside it. */
export type ConstantTree = Constant | ConstantScope;
export type ConstantScope = Map<string, ConstantTree>;

/**
 * The constants that `index.js` exports beside `launch`, `connect` and `pool`, keyed by their
 * exported names.
 */
export function exportedConstants(catalog: Catalog): ConstantScope {
  const root: ConstantScope = new Map();
  const placed = catalog.contract.constants.map((constant) => ({ constant, path: catalog.pathOf(constant) }));
  for (const { constant, path } of placed.sort((a, b) => a.path.length - b.path.length)) {
    const scope = path.slice(0, -1).map(safeName).reduce(enter, root);
    if (!scope.has(safeName(constant.name))) scope.set(safeName(constant.name), constant);
  }
  // Names that are already legal are reserved first, so that a renamed constant cannot take one.
  const functions = ['launch', 'connect', 'pool'];
  const kept = new Set([...root.keys()].filter((name) => name === valueName(name) && !functions.includes(name)));
  const taken = new Set([...functions, ...kept]);
  return new Map([...root].map(([name, tree]) => [kept.has(name) ? name : uniqueName(valueName(name), taken), tree]));
}

/**
 * Returns a nested scope, and creates it if needed. In C, a constant and an enumeration can share a
 * name. The constant keeps it, and the enumeration gets an underscore.
 */
function enter(outer: ConstantScope, name: string): ConstantScope {
  const found = outer.get(name) ?? new Map();
  outer.set(name, found);
  return found instanceof Map ? found : enter(outer, `${name}_`);
}

/** A constant's value as JavaScript. */
export function literalOf({ value }: Constant): string {
  switch (value?.$case) {
    case 'number':
      return Object.is(value.value, -0) ? '-0' : String(value.value);
    case 'bigInteger':
      return `${BigInt(value.value)}n`;
    case 'text':
      return quote(value.value);
    case 'boolean':
      return String(value.value);
    case undefined:
      return 'null';
  }
}

import { groupBy } from '#client';
import { type CppFunction, type CppType, qualifiedName, spell } from '../model/model.js';

/**
 * Overloads that differ only in ways that JavaScript cannot express are one function: `const` on the object, and
 * whether an argument is copied or moved. The one that is kept changes its arguments least, and gives the most access.
 */
export function distinctOverloads(functions: readonly CppFunction[]): CppFunction[] {
  const keyOf = (each: CppFunction) =>
    `${qualifiedName(each)}(${each.parameters.map(({ type }) => passedValue(type))})`;
  return [...groupBy(functions, keyOf).values()].map((twins) =>
    twins.reduce((best, other) => (costOf(other) < costOf(best) ? other : best)),
  );
}

function passedValue(type: CppType): string {
  return type.kind === 'reference' && (type.rvalue || type.target.isConst) ? type.target.spelling : type.spelling;
}

function costOf({ parameters, isConst, refQualifier }: CppFunction): number {
  const moves = parameters.filter(({ type }) => type.kind === 'reference' && type.rvalue).length;
  return 2 * (moves + Number(refQualifier === '&&')) + Number(isConst);
}

/** The function itself, and then a shorter one for each default argument. The compiler supplies the values. */
export function withDefaults(declared: CppFunction): CppFunction[] {
  const { parameters } = declared;
  if (!parameters.at(-1)?.hasDefault) return [declared];
  return [declared, ...withDefaults({ ...declared, parameters: parameters.slice(0, -1) })];
}

/** The parameters as the header writes them: `(const char*, int)`. */
export function writtenParameters({ parameters, isVariadic }: CppFunction): string {
  return `(${[...parameters.map(({ written }) => written), ...(isVariadic ? ['...'] : [])].join(', ')})`;
}

/** What an override has in common with the method that it overrides, and with no other. */
export function signatureOf({ callee, parameters, isConst, refQualifier }: CppFunction): string {
  return `${callee}(${parameters.map(({ type }) => spell(type)).join(', ')})${isConst ? ' const' : ''}${refQualifier}`;
}

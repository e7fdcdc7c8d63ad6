import { groupBy } from '#client';
import { type CppFunction, type CppType, qualifiedName, spell } from '../model/model.js';

/**
 * Keeps one of each set of overloads that JavaScript cannot tell apart: those that differ only in
 * `const` on the object, or in whether an argument is copied or moved. It prefers the one that
 * moves the fewest arguments, and then the one that is not const.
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

/**
 * Lists the function, followed by a shorter form for each default argument. The compiler supplies
 * the missing values.
 */
export function withDefaults(declared: CppFunction): CppFunction[] {
  const { parameters } = declared;
  if (!parameters.at(-1)?.hasDefault) return [declared];
  return [declared, ...withDefaults({ ...declared, parameters: parameters.slice(0, -1) })];
}

/** The parameters as the header writes them: `(const char*, int)`. */
export function writtenParameters({ parameters, isVariadic }: CppFunction): string {
  return `(${[...parameters.map(({ written }) => written), ...(isVariadic ? ['...'] : [])].join(', ')})`;
}

/** A key that an override shares with the method that it overrides, and with no other method. */
export function signatureOf({ callee, parameters, isConst, refQualifier }: CppFunction): string {
  return `${callee}(${parameters.map(({ type }) => spell(type)).join(', ')})${isConst ? ' const' : ''}${refQualifier}`;
}

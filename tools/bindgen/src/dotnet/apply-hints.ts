import { type Contract, type Member, type Parameter, Role, Scope } from '#client';
import type { DotnetFunctionHint } from '../config/dotnet-schema.js';
import { BindError } from '../errors/bind-error.js';
import { didYouMean } from '../names/did-you-mean.js';

type ParameterHint = NonNullable<DotnetFunctionHint['params']>[string];

const scopes = { call: Scope.CALL, once: Scope.ONCE, client: Scope.CLIENT, library: Scope.LIBRARY };

/** Changes the members that the hints name. A hint that fits nothing is an error. */
export function applyHints(contract: Contract, hints: Readonly<Record<string, DotnetFunctionHint>>): void {
  for (const [pattern, { threadSafe, params = {} }] of Object.entries(hints)) {
    const members = membersMatching(contract, pattern);
    for (const member of members) member.threadSafe = threadSafe ?? member.threadSafe;
    for (const [key, hint] of Object.entries(params)) {
      const lists = members.map(({ signature }) => signature?.parameters ?? []);
      const named = lists.flatMap((list) => list.filter(({ name }, index) => name === key || String(index) === key));
      if (named.length === 0) {
        const known = lists.flat().map(({ name }) => name);
        throw new BindError(`${pattern} has no parameter '${key}'.${didYouMean(key, known)}`);
      }
      const fitting = named.filter((parameter) => applyToParameter(contract, parameter, hint));
      if (fitting.length === 0) {
        const needed = hint === 'out' ? "a ref parameter, so it cannot be 'out'" : 'a callback, so it has no scope';
        throw new BindError(`The parameter '${key}' of ${pattern} is not ${needed}.`);
      }
    }
  }
}

/** The members whose dotted name, or overload name, matches a pattern. Throws if there are none. */
function membersMatching(contract: Contract, pattern: string): Member[] {
  const parts = pattern.split('*').map((part) => part.replace(/[^\w]/g, '\\$&'));
  const expression = new RegExp(`^${parts.join('.*')}$`);
  const namesOf = ({ owner, name, overload }: Member): string[] => {
    const kind = contract.types[owner]?.kind;
    const path = kind?.$case === 'classType' ? [...kind.value.scope, kind.value.name] : [];
    return [name, overload].filter(Boolean).map((last) => [...path, last].join('.'));
  };
  const members = contract.members.filter((member) => namesOf(member).some((name) => expression.test(name)));
  if (members.length > 0) return members;
  throw new BindError(
    `'${pattern}' in functions matches no member.${didYouMean(pattern, contract.members.flatMap(namesOf))}`,
  );
}

/**
 * Applies a hint to a parameter. Returns false if the parameter is of the wrong kind, which may be
 * so in some overloads only.
 */
function applyToParameter(contract: Contract, parameter: Parameter, hint: ParameterHint): boolean {
  const kind = contract.types[parameter.type]?.kind?.$case;
  if (kind !== (hint === 'out' ? 'cell' : 'function')) return false;
  if (hint === 'out') parameter.role = Role.OUTPUT;
  else parameter.lifetime = { scope: scopes[hint.scope], party: undefined };
  return true;
}

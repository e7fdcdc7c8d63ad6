import type { Contract } from '#client';
import { TypeTable } from '../contract/type-table.js';
import { BindError } from '../errors/bind-error.js';
import { didYouMean } from '../names/did-you-mean.js';

type Instantiations = Readonly<Record<string, string>>;

const NAME = /[\p{L}_][\p{L}\p{N}_.]*/gu;

/** The classes that the `instantiations` option mentions, which must be bound for it to work. */
export function typesNamedIn(instantiations: Instantiations): string[] {
  return Object.values(instantiations)
    .flatMap((spelling) => spelling.match(NAME) ?? [])
    .filter((name) => name.includes('.'));
}

/**
 * Adds an alias for each type, which is spelled as in C# with full names:
 * `System.Collections.Generic.List<int[]>`.
 */
export function addInstantiations(contract: Contract, instantiations: Instantiations): void {
  const entries = Object.entries(instantiations);
  if (entries.length === 0) return;
  const table = new TypeTable(contract.types);
  const aliases = new Map(contract.aliases.map(({ name, type }) => [name, type]));
  for (const [name, spelling] of entries) {
    if (aliases.has(name)) {
      throw new BindError(`'${name}' already names a type. Give the instantiation another name.`);
    }
    const type = parseType(spelling, table, aliases);
    aliases.set(name, type);
    contract.aliases.push({ name, type });
  }
  contract.types = table.types;
}

/**
 * Parses a C# type name, with its type arguments, `[]` and `?`, and returns its index in the table.
 */
function parseType(spelling: string, table: TypeTable, aliases: ReadonlyMap<string, number>): number {
  const tokens = [...(spelling.match(new RegExp(`${NAME.source}|\\[\\]|\\S`, 'gu')) ?? [])];
  const fault = (reason: string) => new BindError(`The instantiation '${spelling}' ${reason}`);
  const malformed = () => fault('is not a type. Write it as in System.Collections.Generic.List<int>.');
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;

  const named = (name: string, count: number): number => {
    // Classes that differ only in their number of type parameters have it after a `$`.
    const type = aliases.get(`${name}$${count}`) ?? aliases.get(name);
    if (type === undefined) {
      throw fault(`names the unknown type '${name}'.${didYouMean(name, aliases.keys())}`);
    }
    const kind = table.at(type);
    const expected = kind.$case === 'classType' ? kind.value.typeParameters.length : 0;
    if (expected !== count) {
      throw fault(`gives ${name} ${count} type arguments, and it takes ${expected}.`);
    }
    return type;
  };
  const next = (): number => {
    const name = tokens.shift();
    if (!name?.match(NAME)) throw malformed();
    const parts: number[] = [];
    if (take('<')) {
      do parts.push(next());
      while (take(','));
      if (!take('>')) throw malformed();
    }
    let type = named(name, parts.length);
    if (parts.length > 0) {
      type = table.add({ $case: 'instance', value: { definition: type, arguments: parts } });
    }
    for (;;) {
      if (take('[]')) type = table.add({ $case: 'sequence', value: { element: type } });
      else if (take('?')) type = table.add({ $case: 'optional', value: { value: type } });
      else return type;
    }
  };

  const type = next();
  if (tokens.length > 0) throw malformed();
  return type;
}

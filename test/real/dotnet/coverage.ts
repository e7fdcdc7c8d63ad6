import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bindFixture } from '../../harness/index.js';

let census: ReturnType<typeof bindFixture> | undefined;

/** Builds the library that counts, once. */
export function bindCensus() {
  census ??= bindFixture('census', { project: 'test/real/dotnet/fixtures/Census' });
  return census;
}

/** The public members of a binding's assemblies, as reflection lists them, and those that the binding lacks. */
export async function coverageOf(directory: string) {
  await using client = await (await bindCensus()).launch();
  const contract = JSON.parse(readFileSync(join(directory, 'contract.json'), 'utf8'));
  const members: string[] = [];
  for (const name of contract.dotnet.assemblies) {
    members.push(...(await client.Census.Of(join(directory, contract.dotnet.directory, name))));
  }

  const left = new Map<string, number>();
  for (const name of boundNames(contract)) left.set(name, (left.get(name) ?? 0) + 1);
  const missing = members.filter((name) => {
    const count = left.get(name) ?? 0;
    left.set(name, count - 1);
    return count <= 0;
  });
  return { members, missing };
}

function boundNames({ types, members, constants }): string[] {
  const ownerName = (type) => (type.classType ?? type.enumeration).symbol.split(', ')[0];
  // A struct's default constructor has no symbol, and reflection does not list it.
  const declared = [...members.filter(({ hidden, symbol }) => !hidden && symbol), ...constants];
  const plain = types.filter(({ classType }) => classType?.plain);
  return [
    ...declared.map(({ owner, name }) => `${ownerName(types[owner])} ${name === 'new' ? '.ctor' : name}`),
    ...plain.flatMap((type) => type.classType.fields.map(({ name }) => `${ownerName(type)} ${name}`)),
  ];
}

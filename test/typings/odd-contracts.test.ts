import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadContract } from '#client';
import { emitBinding } from '../../tools/bindgen/dist/emit/emit-binding.js';
import { compile, compilers } from '../harness/compilers.js';
import { scratchDirectory } from '../harness/index.js';
import { arbitraryContract } from './arbitrary-contract.js';

const contracts = fc.sample(arbitraryContract, { seed: 2026, numRuns: 60 });

function emitAll(): string {
  const folder = scratchDirectory();
  for (const [index, contract] of contracts.entries()) {
    mkdirSync(join(folder, `${index}`));
    for (const [file, text] of emitBinding(contract, [], true)) writeFileSync(join(folder, `${index}`, file), text);
  }
  return folder;
}

describe.each(['index.d.ts', 'sync.d.ts'])('%s', (typings) => {
  test.each(Object.entries(compilers))('of any contract compiles under %s', async (_, compiler) => {
    const files = contracts.map((_, index) => `${index}/${typings}`);
    expect(await compile(compiler, emitAll(), files)).toBe('');
  });
});

test('the module of any contract loads, and exports only its functions and frozen constants', async () => {
  const folder = emitAll();
  for (const [index, contract] of contracts.entries()) {
    const { launch, connect, pool, ...constants } = await import(pathToFileURL(join(folder, `${index}/index.js`)).href);
    expect([launch, connect, pool].map((exported) => typeof exported)).toEqual(['function', 'function', 'function']);
    const declared = contract.constants.map(({ value }) =>
      value?.$case === 'bigInteger' ? BigInt(value.value) : value?.value,
    );
    const check = (value: unknown): void => {
      if (typeof value !== 'object' || value === null) return void expect(declared).toContainEqual(value);
      expect(Object.isFrozen(value) && Object.getPrototypeOf(value)).toBe(Object.prototype);
      Object.values(value).forEach(check);
    };
    Object.values(constants).forEach(check);
  }
});

test('the synchronous module of any contract has the same constants, and no pool', async () => {
  const folder = emitAll();
  for (const index of contracts.keys()) {
    const load = (file: string) => import(pathToFileURL(join(folder, `${index}`, file)).href);
    const { pool: _, ...shared } = await load('index.js');
    const functions = { launch: expect.any(Function), connect: expect.any(Function) };
    expect({ ...(await load('sync.js')) }).toEqual({ ...shared, ...functions });
  }
});

test('contract.json gives back the contract, less its docs', () => {
  const folder = emitAll();
  const withoutDocs = <TItem>(items: TItem[]) => items.map((item) => ({ ...item, doc: '' }));
  for (const [index, contract] of contracts.entries()) {
    const stored = loadContract(join(folder, `${index}`));
    expect(stored.constants).toEqual(withoutDocs(contract.constants));
    expect(stored.members.map(({ name, doc }) => [name, doc])).toEqual(contract.members.map(({ name }) => [name, '']));
    expect(stored.types).toHaveLength(contract.types.length);
  }
});

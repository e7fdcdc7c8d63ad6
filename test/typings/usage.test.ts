// Each fixtures/use-*.ts is a program that must compile, with a `@ts-expect-error` on each call that must not.
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bind } from '#bindgen';
import { compile, compilers } from '../harness/compilers.js';
import { cache, compileLibrary, runNode } from '../harness/index.js';

const fixtures = join(import.meta.dirname, 'fixtures');
const bindings = ['shop', 'shapes', 'zoo', 'mathnet', 'linq', 'closedxml'];
const programs = readdirSync(fixtures).filter((file) => /^(use-|agree)/.test(file));
let folder: string;

beforeAll(async () => {
  mkdirSync(cache, { recursive: true });
  folder = mkdtempSync(join(cache, 'typings-'));
  for (const file of [...programs, 'exact.ts']) copyFileSync(join(fixtures, file), join(folder, file));
  const options = {
    shop: {
      headers: ['shop.h'],
      library: await compileLibrary('typings-shop', [join(fixtures, 'shop.c')]),
      functions: { cart_find: { params: { found: 'out' } } },
    },
    shapes: { headers: ['shapes.hpp'], language: 'c++' },
    zoo: { project: 'Zoo/Zoo.csproj' },
    mathnet: { nuget: 'MathNet.Numerics@5.0.0' },
    linq: { assembly: ['System.Linq', 'System.Collections'] },
    closedxml: { nuget: 'ClosedXML@0.105.1' },
  };
  for (const name of bindings) {
    await bind(name, { ...options[name], sync: true }, { baseDirectory: fixtures, out: join(folder, name) });
  }
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test.each(Object.entries(compilers))(
  '%s accepts the right calls, and refuses the wrong ones',
  { timeout: 600_000 },
  async (_, compiler) => {
    expect(await compile(compiler, folder, programs)).toBe('');
  },
);

test('a call runs the overload that it is typed as', async () => {
  expect(await runNode(['--import', 'tsx', 'agree.ts'], { cwd: folder })).toMatchObject({ code: 0, stderr: '' });
});

test('a synchronous client gives what it is typed to give', async () => {
  expect(await runNode(['--import', 'tsx', 'agree-sync.ts'], { cwd: folder })).toMatchObject({ code: 0, stderr: '' });
});

test.each(bindings)('the typings of %s hold no any', (name) => {
  for (const file of ['index.d.ts', 'sync.d.ts']) {
    const code = readFileSync(join(folder, name, file), 'utf8').replace(/\/\*\*[\s\S]*?\*\//g, '');
    expect(code, file).not.toMatch(/\bany\b/);
  }
});

test("a library's comments become JSDoc, and stay out of the contract", () => {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8');
  expect(read('shop/index.d.ts')).toContain('/** A place on a shelf. */\nexport interface place {');
  expect(read('zoo/index.d.ts')).toMatch(/\/\*\* Lives in the zoo\. \*\/\n +export type Animal =/);
  expect(read('zoo/contract.json')).not.toContain('Lives in the zoo');
});

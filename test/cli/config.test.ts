import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../harness/index.js';
import { mathHeader, projectFolder } from './project-folder.js';

const configOf = (bindings: string) => `import { defineConfig } from 'outrigger/config';
const library: string = 'm';
export default defineConfig({ bindings: { ${bindings} } });
`;

const withConfig = (bindings: string) =>
  projectFolder({ 'tiny.h': mathHeader, 'outrigger.config.ts': configOf(bindings) });

const math = `math: { headers: ['tiny.h'], library }`;

test('with no name, all that the config lists is bound, and one failure does not stop the rest', async () => {
  const project = withConfig(
    `bad: { headers: ['nowhere.h'] }, ${math}, roots: { headers: ['tiny.h'], library, include: ['cbrt'] }`,
  );
  const { code, stdout, stderr } = await project.outrigger('bind', '--json');
  expect(code).toBe(1);
  expect(stderr).toContain('nowhere.h');
  const reports = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(reports).toMatchObject([
    { name: 'math', bound: 2 },
    { name: 'roots', bound: 1 },
  ]);
});

test("paths start at the config's folder, and other commands find a binding by its name there", async () => {
  const project = withConfig(`math: { headers: ['tiny.h'], library, out: 'generated/m' }`);
  const cwd = join(project.directory, 'src');
  mkdirSync(cwd);
  expect((await runCli(['inspect', 'math'], { cwd })).stderr).toContain('Run `outrigger bind math`');
  expect((await runCli(['bind'], { cwd })).code).toBe(0);
  expect(project.snapshot('generated/m')).toHaveProperty(['index.js']);
  expect((await runCli(['call', 'math', 'ldexp', '3', '2'], { cwd })).stdout).toBe('12\n');
});

test("a flag replaces one key of the config's entry, and the rest still holds", async () => {
  const { stdout } = await withConfig(math).outrigger('bind', 'math', '--exclude', 'ldexp', '--json');
  expect(JSON.parse(stdout).bound).toBe(1);
});

test('the key `sync` is for one binding, and --sync for all that are made', async () => {
  const project = withConfig(`${math}, roots: { headers: ['tiny.h'], library, sync: true }`);
  const withSync = () => ['math', 'roots'].filter((name) => 'sync.js' in project.snapshot(`bindings/${name}`));
  expect((await project.outrigger('bind')).code).toBe(0);
  expect(withSync()).toEqual(['roots']);
  expect((await project.outrigger('bind', '--sync')).code).toBe(0);
  expect(withSync()).toEqual(['math', 'roots']);
});

test.each([
  [`math: { headers: ['tiny.h'], sync: 'yes' }`, "The sync of the binding 'math' must be true or false."],
  [`math: { headers: ['tiny.h'], libary: 'm' }`, "Unknown key 'libary'. Did you mean 'library'?"],
  [`math: { header: ['tiny.h'] }`, "It has the key 'header'. Did you mean 'headers'?"],
  [`math: { headers: 'tiny.h' }`, 'headers: Invalid input: expected array'],
  [`math: { headers: ['tiny.h'], library: 3 }`, 'library: Expected string or array.'],
  [
    `math: { headers: ['tiny.h'], functions: { cbrt: { returns: { fre: 'free' } } } }`,
    "functions.cbrt.returns: Unknown key 'fre'. Did you mean 'free'?",
  ],
  [`md: { nuget: 'Markdig', runtme: 'win-x64' }`, "Did you mean 'runtime'?"],
  [`a: { nuget: 'A', out: 'x' }, b: { nuget: 'B', out: './x' }`, "'a' and 'b' would both go in"],
  ['math: {{', 'Cannot load'],
  ['', 'lists no bindings'],
])('the config { %s } is refused', async (bindings, message) => {
  const { code, stderr } = await withConfig(bindings).outrigger('bind');
  expect(code).toBe(1);
  expect(stderr).toContain(message);
});

test('a name that the config lacks suggests the nearest', async () => {
  expect((await withConfig(math).outrigger('bind', 'maht')).stderr).toContain("Did you mean 'math'?");
});

test('a config with no default export, or no config, is explained', async () => {
  const project = projectFolder({ 'package.json': '{}', 'other.ts': 'export const binding = {};' });
  expect((await project.outrigger('bind')).stderr).toContain('there is no outrigger.config.ts');
  expect((await project.outrigger('bind', '--config', 'other.ts')).stderr).toContain('must export defineConfig');
});

import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runNode } from '../harness/index.js';
import { bindMath, mathHeader, projectFolder } from './project-folder.js';

async function boundProject() {
  const project = projectFolder({ 'tiny.h': mathHeader });
  expect(await project.outrigger(...bindMath)).toMatchObject({ code: 0, stdout: expect.stringContaining('bound 2') });
  return project;
}

test('--json reports what was bound, and why the rest was not', async () => {
  const { stdout } = await projectFolder({ 'tiny.h': mathHeader }).outrigger(...bindMath, '--json');
  expect(JSON.parse(stdout)).toEqual({
    name: 'math',
    bound: 2,
    skipped: [{ name: 'not_in_libm', reason: expect.stringMatching(/export/) }],
  });
});

test('a binding with nothing in it comes with advice', async () => {
  const advice = 'there is nothing to call';
  expect((await projectFolder({ 'tiny.h': 'typedef int tiny;' }).outrigger(...bindMath)).stderr).toContain(advice);
  expect((await projectFolder({ 'tiny.h': mathHeader }).outrigger(...bindMath)).stderr).not.toContain(advice);
});

const csproj = `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
</Project>`;

test.each([
  { language: 'C', files: { 'tiny.h': mathHeader }, args: bindMath, member: 'cbrt' },
  {
    language: 'C++',
    files: { 'tiny.hpp': '#include <cmath>\nnamespace tiny { inline double root(double x) { return std::cbrt(x); } }' },
    args: ['bind', 'math', '--header', 'tiny.hpp', '--language', 'c++'],
    member: 'tiny.root',
  },
  {
    language: '.NET',
    files: { 'Tiny.csproj': csproj, 'Tiny.cs': 'public class Tiny { public static int Root(int x) => x / 4; }' },
    args: ['bind', 'math', '--project', 'Tiny.csproj'],
    member: 'Tiny.Root',
  },
])('a $language binding is the same wherever it is made, and works after a move', async ({ files, args, member }) => {
  const [first, second] = [projectFolder(files), projectFolder(files)];
  expect(await first.outrigger(...args)).toMatchObject({ code: 0 });
  const made = Object.entries(first.snapshot('bindings/math'));
  expect(made.filter(([, content]) => content.includes(first.directory)).map(([file]) => file)).toEqual([]);

  renameSync(join(first.directory, 'bindings/math'), join(second.directory, 'moved é'));
  expect((await second.outrigger('call', 'moved é', member, '8')).stdout).toBe('2\n');
  expect(await second.outrigger(...args, '--out', 'moved é', '--check')).toMatchObject({ code: 0 });
});

test('--check fails only when the binding is stale, and never writes', async () => {
  const project = await boundProject();
  const windowsCheckout = project.snapshot()['bindings/math/index.js'].replaceAll('\n', '\r\n');
  project.write('bindings/math/index.js', windowsCheckout);
  expect(await project.outrigger(...bindMath, '--check')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('is up to date'),
  });

  project.write('tiny.h', `${mathHeader}double exp2(double x);\n`);
  const before = project.snapshot();
  const { code, stderr } = await project.outrigger(...bindMath, '--check');
  expect(code).toBe(1);
  expect(stderr).toMatch(/stale: contract.json differs, index.d.ts differs/);
  expect(project.snapshot()).toEqual(before);
});

test('--sync adds two files, and leaves the contract and the asynchronous module as they were', async () => {
  const project = await boundProject();
  const before = project.snapshot('bindings/math');
  expect((await project.outrigger(...bindMath, '--sync', '--check')).stderr).toContain('sync.js is missing');
  expect(await project.outrigger(...bindMath, '--sync')).toMatchObject({ code: 0 });
  expect(project.snapshot('bindings/math')).toEqual({
    ...before,
    'package.json': expect.stringMatching(/"sync\.d\.ts",\s+"sync\.js"/),
    'sync.js': expect.stringContaining('export const ANSWER = 42;'),
    'sync.d.ts': expect.stringContaining('cbrt(x: number): number;'),
  });
  expect(await project.outrigger(...bindMath, '--sync', '--check')).toMatchObject({ code: 0 });
});

test('a bind without --sync removes the files of an earlier one', async () => {
  const project = await boundProject();
  const before = project.snapshot();
  expect(await project.outrigger(...bindMath, '--sync')).toMatchObject({ code: 0 });
  expect((await project.outrigger(...bindMath, '--check')).stderr).toContain('sync.js is left over');
  expect(await project.outrigger(...bindMath)).toMatchObject({ code: 0 });
  expect(project.snapshot()).toEqual(before);
});

test.each([
  ['a missing header', ['--header', 'nowhere.h', '--library', 'm'], 'nowhere.h'],
  ['a missing library', ['--header', 'tiny.h', '--library', 'nolib'], 'nolib'],
  ['a header that does not compile', ['--header', 'broken.h', '--library', 'm'], 'broken.h:1'],
  ['a missing pkg-config package', ['--header', 'tiny.h', '--pkg-config', 'nopackage'], 'nopackage'],
  ['a missing assembly', ['--assembly', 'Nowhere.dll'], 'Nowhere.dll'],
  ['a mix of C and .NET', ['--header', 'tiny.h', '--nuget', 'Markdig'], '--nuget'],
  ['no source', ['--library', 'm'], '--header'],
])('%s is named, and the previous binding is untouched', async (_, args, named) => {
  const project = await boundProject();
  project.write('broken.h', 'double cbrt(double x;\n');
  const before = project.snapshot();
  const { code, stderr } = await project.outrigger('bind', 'math', ...args);
  expect(code).toBe(1);
  expect(stderr).toContain(named);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(project.snapshot()).toEqual(before);
});

test('a first bind that fails leaves nothing behind', async () => {
  const project = projectFolder();
  expect((await project.outrigger(...bindMath, '--out', 'deep/er/math')).code).toBe(1);
  expect(project.snapshot()).toEqual({});
});

test.each(['.', 'src', 'tiny.h'])('--out %s is refused, since it is not a binding', async (out) => {
  const project = projectFolder({ 'tiny.h': mathHeader, 'package.json': '{ "name": "mine" }' });
  mkdirSync(join(project.directory, 'src'));
  project.write('src/index.js', 'precious');
  const before = project.snapshot();
  const { code, stderr } = await project.outrigger(...bindMath, '--out', out);
  expect(code).toBe(1);
  expect(stderr).toContain('is not an Outrigger binding');
  expect(project.snapshot()).toEqual(before);
});

test('a name cannot lead out of the bindings folder', async () => {
  const { code, stderr } = await projectFolder().outrigger('bind', '../up', '--header', 'zlib.h');
  expect(code).toBe(1);
  expect(stderr).toContain("'../up' cannot name a binding");
});

test("binding again keeps the user's own files", async () => {
  const project = await boundProject();
  project.write('bindings/math/NOTES.md', 'mine');
  expect((await project.outrigger(...bindMath, '--include', 'cbrt')).stdout).toContain('bound 1 member');
  expect(project.snapshot('bindings/math')['NOTES.md']).toBe('mine');
});

test('a binding that a killed bind had moved aside is put back', async () => {
  const project = await boundProject();
  const before = project.snapshot();
  const { stdout: deadPid } = await runNode(['--print', 'String(process.pid)']);
  const stage = join(project.directory, `bindings/.math.outrigger-${deadPid.trim()}-abcdef`);
  mkdirSync(stage);
  renameSync(join(project.directory, 'bindings/math'), join(stage, 'previous'));
  expect((await project.outrigger('bind', 'math', '--header', 'nowhere.h')).code).toBe(1);
  expect(project.snapshot()).toEqual(before);
});

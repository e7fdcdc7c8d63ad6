// Nx reads no imports here: each project.json states its dependencies. These tests keep what it states true.
import { dirname, posix } from 'node:path';
import { expect, test } from 'vitest';
import { files, read } from '../harness/work-tree.js';

const manifest = JSON.parse(read('package.json'));

const projects = files
  .filter((file) => file.endsWith('/project.json'))
  .map((file) => ({ folder: `${dirname(file)}/`, implicitDependencies: [], ...JSON.parse(read(file)) }))
  .sort((a, b) => b.folder.length - a.folder.length);

const projectOf = (file: string) => projects.find(({ folder }) => file.startsWith(folder));

function reachableFrom(name: string): string[] {
  const project = projects.find((candidate) => candidate.name === name);
  if (!project) throw new Error(`There is no project '${name}'.`);
  return [name, ...project.implicitDependencies.flatMap(reachableFrom)];
}

const importsIn = (code: string) =>
  [...code.matchAll(/^(?:import|export|\}) [^'`\n]*from '([^']+)';|(?:\bimport|meta\.url\))\('([^']+)'\)/gm)].map(
    (match) => match[1] ?? match[2],
  );

const sources = files.filter((file) => /\.[cm]?[jt]s$/.test(file) && projectOf(file));

test('each test file is in a project that has a test target', () => {
  const isRun = (file: string) => Object.keys(projectOf(file)?.targets ?? {}).some((name) => name.startsWith('test'));
  expect(files.filter((file) => file.endsWith('.test.ts') && !isRun(file))).toEqual([]);
});

test('a project imports only from those that it depends on', () => {
  const undeclared = sources.flatMap((file) =>
    importsIn(read(file)).flatMap((specifier) => {
      const target = manifest.imports[specifier] ?? manifest.exports[specifier.replace(/^outrigger/, '.')];
      const path = specifier.startsWith('.') ? posix.join(dirname(file), specifier) : posix.normalize(target ?? '');
      const imported = projectOf(path)?.name;
      return !imported || reachableFrom(projectOf(file).name).includes(imported) ? [] : `${file}: ${specifier}`;
    }),
  );
  expect(undeclared).toEqual([]);
});

test('the dependencies that users install are just those that the shipped code imports', () => {
  const shipped = sources.filter((file) => /^(libs|tools\/(bindgen|cli|gateway))\/.*(?<!\.test)\.ts$/.test(file));
  const packages = shipped
    .flatMap((file) => importsIn(read(file).replace(/^import type [^;]*;/gm, '')))
    .flatMap((specifier) => /^(?!node:|outrigger\b)(@[^/]+\/)?\w[^/]*/.exec(specifier)?.[0] ?? []);
  expect([...new Set(packages)].sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

test('the lock file names no registry, so it works with any', () => {
  const locked = Object.values<{ resolved?: string }>(JSON.parse(read('package-lock.json')).packages);
  expect(locked.filter(({ resolved }) => resolved)).toEqual([]);
});

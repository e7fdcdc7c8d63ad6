import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { BindError } from '../errors/bind-error.js';
import { stemOf } from './assets.js';

/**
 * The files near a built assembly that it may need. Of several with one name, the best comes first.
 */
export interface Layout {
  /** Files that suit one runtime only, and the packages' native files. */
  readonly specific: string[];
  /** Files beside it, or in the packages that its build used. */
  readonly general: string[];
}

/** One library that a `.deps.json` file lists. */
interface Dependency {
  readonly runtime?: Record<string, unknown>;
}

/**
 * Lists files where the .NET runtime would look for them: in `runtimes/<runtime>`, in the
 * assembly's folder, and in the packages that its `.deps.json` names.
 */
export function layoutAround(assembly: string, runtime: string): Layout {
  const folder = dirname(assembly);
  const packages = packagesOf(`${stemOf(assembly)}.deps.json`);
  const roots = [folder, ...packages.map(({ root }) => root)];
  return {
    specific: roots.flatMap((root) => [...forRuntime(root, runtime, 'lib'), ...forRuntime(root, runtime, 'native')]),
    general: [...filesIn(folder), ...packages.flatMap(({ files }) => files)],
  };
}

/**
 * Lists an assembly's satellite assemblies, which hold its translated resources. Each has its path
 * relative to the assembly's folder, and its full path.
 */
export function satellitesOf(assembly: string): [place: string, source: string][] {
  const name = `${stemOf(basename(assembly))}.resources.dll`;
  return readdirSync(dirname(assembly))
    .map((culture): [string, string] => [`${culture}/${name}`, join(dirname(assembly), culture, name)])
    .filter(([, source]) => existsSync(source));
}

/**
 * Lists the runtime identifiers whose files suit a runtime, from the most exact to the most
 * general: `linux-musl-x64`, `linux-musl`, `linux-x64`, `linux`, `unix`, `any`.
 */
export function fallbacksOf(runtime: string): string[] {
  const parts = runtime.split('-');
  const architecture = parts.pop();
  const systems = parts.map((_, index) => parts.slice(0, parts.length - index).join('-'));
  const all = parts[0] === 'win' ? systems : [...systems, 'unix'];
  return [...all.flatMap((system) => [`${system}-${architecture}`, system]), 'any'];
}

function forRuntime(root: string, runtime: string, kind: 'lib' | 'native'): string[] {
  const folders = fallbacksOf(runtime).map((name) => join(root, 'runtimes', name, kind));
  return folders.filter(existsSync).flatMap((folder) => {
    if (kind === 'native') return filesIn(folder);
    const frameworks = readdirSync(folder).filter((name) => !/^net\d+$/.test(name));
    return frameworks.sort((a, b) => rankOf(b) - rankOf(a)).flatMap((name) => filesIn(join(folder, name)));
  });
}

/** Ranks a target framework. Later versions of .NET rank highest, and .NET Standard lowest. */
function rankOf(framework: string): number {
  return Number(/\d+\.\d+/.exec(framework)?.[0] ?? 0) - (framework.startsWith('netstandard') ? 100 : 0);
}

/**
 * Finds the packages that a `.deps.json` file lists. Building a library does not copy its packages,
 * but records where they are in NuGet's cache.
 */
function packagesOf(record: string): { root: string; files: string[] }[] {
  if (!existsSync(record)) return [];
  const cache = process.env.NUGET_PACKAGES || join(homedir(), '.nuget', 'packages');
  try {
    const { targets, runtimeTarget, libraries } = JSON.parse(readFileSync(record, 'utf8').replace(/^\uFEFF/, ''));
    return Object.entries<Dependency>(targets[runtimeTarget.name])
      .filter(([name]) => libraries[name].type === 'package' && libraries[name].path)
      .map(([name, { runtime = {} }]) => {
        const root = join(cache, libraries[name].path);
        const files = Object.keys(runtime).map((path) => join(root, path));
        return { root, files: files.filter(existsSync) };
      });
  } catch (cause) {
    throw new BindError(
      `${record} is not a valid list of dependencies. Build the assembly again, or remove that file.`,
      { cause },
    );
  }
}

function filesIn(folder: string): string[] {
  const paths = statSync(folder).isDirectory() ? readdirSync(folder).map((name) => join(folder, name)) : [];
  return paths.sort().filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

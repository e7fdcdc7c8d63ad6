import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { DOTNET_VERSION, escapeForMsbuild } from '#client';
import { BindError } from '../errors/bind-error.js';
import { resolveApplication } from './application.js';
import { type Assets, type GatherContext, stemOf } from './assets.js';
import { describe } from './describe.js';

/** A restored package, as `project.assets.json` lists it for one runtime. */
interface Package {
  readonly dependencies?: Record<string, string>;
  readonly runtime?: Record<string, unknown>;
}

/**
 * Restores NuGet packages, each given as `Name` or `Name@Version`, from the feeds that are
 * configured for the base folder.
 */
export async function gatherPackages(specifiers: readonly string[], gatherContext: GatherContext): Promise<Assets> {
  const wanted = specifiers.map(parseSpecifier);
  const listed = specifiers.join(', ');
  gatherContext.progress(`restoring ${listed}`);
  const items = wanted.map(
    ({ id, range }) => `<PackageReference Include="${id}" Version="${escapeForMsbuild(range)}" />`,
  );
  const explain = (errors: string[]) =>
    new BindError(`Cannot restore ${listed}:\n${errors.join('\n')}${advise(errors)}`);
  const resolved = await resolveApplication({ items: items.join(''), explain }, gatherContext);

  const packages = readPackages(resolved.restoreRecord, gatherContext.runtime);
  // Only assemblies with a public type are bound. Some packages list native libraries among their
  // assemblies, and some ship an assembly that is empty.
  const paths = [...packages.values()].flatMap(filesOf).flatMap((name) => resolved.files.get(name) ?? []);
  const useful = new Set(await describe('public', paths));
  const isUseful = (name: string): boolean => {
    const path = resolved.files.get(name);
    return path === undefined || useful.has(path);
  };
  const names = [...new Set(wanted.flatMap(({ id }) => assembliesOf(id.toLowerCase(), packages, isUseful)))];
  if (names.length === 0) {
    throw new BindError(
      `${listed} has no assembly for .NET ${DOTNET_VERSION} on ${gatherContext.runtime}. If it is for another platform, bind it ` +
        'with --runtime, as in --runtime win-x64. If it has no public types, but only native files or tools, name the package that uses it too.',
    );
  }
  return {
    ...resolved,
    assemblies: names.filter((name) => resolved.files.has(name)),
    // The framework's own copy wins over a package's older one.
    frameworkAssemblies: names.filter((name) => !resolved.files.has(name)).map(stemOf),
  };
}

function parseSpecifier(specifier: string): { id: string; range: string } {
  const [, id, version = '*'] = /^(\w[\w.-]*)(?:@([\w.*+,()[\] -]+))?$/.exec(specifier) ?? [];
  if (!id || !/^([\d*[(]|latest$)/.test(version)) {
    throw new BindError(`'${specifier}' does not name a NuGet package. Write Name@Version, as in Markdig@1.6.0.`);
  }
  const range = version.replace(/^latest$/, '*').replace(/^([\d.]+)(\.x)+$/, '$1.*');
  // To NuGet a bare version is a minimum, which would let another one stand in for a mistyped one.
  return { id, range: /[*[(]/.test(range) ? range : `[${range}]` };
}

/** Reads the restored packages from `project.assets.json`, keyed by their id in lower case. */
function readPackages(record: string, runtime: string): Map<string, Package> {
  const targets: Record<string, Record<string, Package>> = JSON.parse(readFileSync(record, 'utf8')).targets;
  const [, target = {}] = Object.entries(targets).find(([name]) => name.endsWith(`/${runtime}`)) ?? [];
  return new Map(Object.entries(target).map(([key, entry]) => [key.replace(/\/.*/, '').toLowerCase(), entry]));
}

function filesOf({ runtime = {} }: Package): string[] {
  return Object.keys(runtime)
    .filter((path) => /\.(dll|exe)$/i.test(path))
    .map((path) => basename(path));
}

/**
 * The assemblies to bind for a package. For a meta-package, which has no public type of its own,
 * the packages that it depends on are bound. If some of those are named after it, only they are.
 */
function assembliesOf(id: string, packages: Map<string, Package>, isUseful: (name: string) => boolean): string[] {
  const found = packages.get(id) ?? {};
  const own = filesOf(found).filter(isUseful);
  if (own.length > 0) return own;
  const of = (name: string): string[] => assembliesOf(name, packages, isUseful);
  const all = Object.keys(found.dependencies ?? {}).map((name) => name.toLowerCase());
  const family = all.filter((name) => name.startsWith(`${id}.`)).flatMap(of);
  return family.length > 0 ? family : all.flatMap(of);
}

/** The remedy for NuGet's errors, as a line to append, or empty if none is known. */
function advise(errors: string[]): string {
  const text = errors.join('\n');
  if (/NU110[123]/.test(text)) {
    return '\nCheck the name and the version. A private feed goes in a nuget.config.';
  }
  if (/NU1202/.test(text) && /-windows/.test(text)) {
    return '\nA package for Windows is bound with --runtime win-x64.';
  }
  if (/NU1202/.test(text)) {
    return `\nThe host runs .NET ${DOTNET_VERSION}, and none of the package's target frameworks.`;
  }
  return /NU1301/.test(text) ? '\nCheck the network, and the feeds in nuget.config.' : '';
}

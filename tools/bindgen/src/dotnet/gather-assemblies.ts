import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { BindError } from '../errors/bind-error.js';
import { resolveApplication } from './application.js';
import { layoutAround, satellitesOf } from './application-layout.js';
import { type Assets, type GatherContext, stemOf } from './assets.js';
import { describe } from './describe.js';
import { isOnlyFor, nativeCompanions } from './native-companions.js';

const IN_FRAMEWORK = /[\\/](shared[\\/]Microsoft\.(NETCore|AspNetCore)\.App|packs[\\/]Microsoft\.\w+\.App\.Ref)[\\/]/;

/**
 * Collects assemblies that are already built, with the nearby files that they need. Each specifier
 * is a path, or the name of a framework assembly.
 */
export async function gatherAssemblies(
  specifiers: readonly string[],
  optional: readonly string[],
  gatherContext: GatherContext,
): Promise<Assets> {
  const located = specifiers.map((specifier) => locate(specifier, gatherContext.baseDirectory));
  const assemblies = located.flatMap(({ path }) => path ?? []);
  const layouts = assemblies.map((path) => layoutAround(path, gatherContext.runtime));
  const specific = layouts.flatMap((layout) => layout.specific);
  const nearby = [...specific, ...layouts.flatMap((layout) => layout.general)];
  const needs = await describe('dependencies', {
    // The assembly in the folder itself may be only a placeholder for one under `runtimes/`.
    assemblies: assemblies.map((path) => specific.find((other) => basename(other) === basename(path)) ?? path),
    candidates: nearby.filter((path) => /\.(dll|exe)$/i.test(path)),
  });
  // The assemblies turn out to be for Windows, so start again with the assets for Windows.
  if (needs.runtime && !gatherContext.runtime.startsWith('win')) {
    return gatherAssemblies(specifiers, optional, { ...gatherContext, runtime: needs.runtime });
  }
  requirePresent(needs.missing.filter(({ name }) => !optional.includes(name)));

  const native = [
    ...specific.filter((path) => basename(dirname(path)) === 'native'),
    ...nativeCompanions(needs.nativeNames, nearby),
  ];
  const settings = needs.assemblies.map((path) => `${path}.config`).filter(existsSync);
  const named = [...needs.assemblies, ...native, ...settings].map((path) => [basename(path), path] as const);
  return {
    // A map keeps the last entry for a key, so the list is reversed to keep the first of each name.
    files: new Map([...named, ...needs.assemblies.flatMap(satellitesOf)].reverse()),
    assemblies: assemblies.map((path) => basename(path)),
    frameworkAssemblies: located.flatMap(({ framework }) => framework ?? []),
    documentation: [...assemblies, ...nearby.filter((path) => /\.dll$/i.test(path))].map(
      (path) => `${stemOf(path)}.xml`,
    ),
    referenceDirectories:
      needs.needsDesktop && gatherContext.runtime.startsWith('win') ? await desktopReferences(gatherContext) : [],
    platformSpecific: named.some(([, path]) => specific.includes(path)) || isOnlyFor(gatherContext.runtime, native),
  };
}

/** Decides whether a specifier means a file or an assembly of the framework. */
function locate(specifier: string, baseDirectory: string): { path?: string; framework?: string } {
  const path = resolve(baseDirectory, specifier);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) {
    return IN_FRAMEWORK.test(path) ? { framework: stemOf(basename(path)) } : { path };
  }
  if (existsSync(path)) {
    throw new BindError(`${path} is a folder. Name the assembly in it, a .dll file.`);
  }
  if (/^[\w.]+$/.test(specifier) && !/\.(dll|exe)$/i.test(specifier)) {
    return { framework: specifier };
  }
  throw new BindError(`The assembly ${path} does not exist. Check the path, or build it first.`);
}

function requirePresent(missing: { name: string; neededBy: string; byNetFramework: boolean }[]): void {
  if (missing.length === 0) return;
  const lines = missing.map(({ name, neededBy, byNetFramework }) => {
    const lost = byNetFramework && /^(System|Microsoft)\./.test(name);
    const note = lost ? ` ${neededBy} targets .NET Framework, and .NET may not have this part of it.` : '';
    return `${neededBy} needs the assembly ${name}, which was not found.${note}`;
  });
  throw new BindError(
    `${lines.join('\n')}\nPut each missing dependency beside the assembly, as \`dotnet publish\` does. ` +
      'To bind without the members that use one, list it in `optionalDependencies`.',
  );
}

/**
 * Restores the reference assemblies of Windows Forms and WPF from NuGet, because those frameworks
 * are not installed here.
 */
async function desktopReferences(gatherContext: GatherContext): Promise<readonly string[]> {
  gatherContext.progress('restoring the Windows Desktop reference assemblies');
  const explain = (errors: string[]) =>
    new BindError(
      `The library uses Windows Forms or WPF, whose reference assemblies cannot be restored:\n${errors.join('\n')}`,
    );
  const items = '<FrameworkReference Include="Microsoft.WindowsDesktop.App" />';
  return (await resolveApplication({ items, explain }, gatherContext)).referenceDirectories;
}

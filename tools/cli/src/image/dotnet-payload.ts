import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type DotnetLibrary, type HostCommand, OutriggerError } from '#client';
import type { ImageFiles } from './image-files.js';
import { layout } from './layout.js';
import { findLibrary } from './shared-libraries.js';

/** Debuggers and tracers, whose own dependencies few machines have. */
const diagnostics = /^(createdump|libmscordbi\.so|libmscordaccore\.so|libcoreclrtraceptprovider\.so)$/;

/** The folder, inside the portable host's, of a copy that was precompiled for another machine. */
const precompiled = /^(linux|osx|win)-/;

const newestFirst = (a: string, b: string) => b.localeCompare(a, 'en', { numeric: true });

/** Adds the .NET host, and the runtime that would run it here. Returns how the image starts it. */
export function addDotnetPayload(files: ImageFiles, library: DotnetLibrary, host: HostCommand) {
  const [dotnet, assembly = ''] = host.argv;
  files.copy(dirname(assembly), layout.dotnetHost, (name) => name.endsWith('.pdb') || precompiled.test(name));

  const frameworks = frameworksFor(dotnet, assembly, library.frameworks);
  for (const { name, version, folder } of frameworks) {
    const target = `${layout.dotnet}/shared/${name}/${version}`;
    files.copy(join(folder, version), target, (file) => diagnostics.test(file));
  }
  const root = join(frameworks[0]?.folder ?? '', '../..');
  const [resolver = ''] = readdirSync(join(root, 'host/fxr')).sort(newestFirst);
  files.copy(join(root, 'host/fxr', resolver), `${layout.dotnet}/host/fxr/${resolver}`);
  files.copy(join(root, 'dotnet'), `${layout.dotnet}/dotnet`);

  // The runtime opens OpenSSL and ICU by name, so no file lists them as dependencies.
  const addFirst = (...names: string[]) =>
    names.find((name) => {
      const source = findLibrary(name, join(root, 'dotnet'));
      if (source) files.copy(source, `${layout.libraries}/${name}`);
      return source;
    });
  addFirst('libssl.so.3', 'libssl.so.1.1');
  const icu = addFirst(...icuVersions.map((version) => `libicui18n.so.${version}`));

  return {
    entrypoint: [`${layout.dotnet}/dotnet`, `${layout.dotnetHost}/${basename(assembly)}`],
    env: { DOTNET_EnableDiagnostics: '0', ...(!icu && { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' }) },
  };
}

const icuVersions = Array.from({ length: 41 }, (_, index) => 100 - index);

/** The installed frameworks that the host and the library need: of the host's major version, or else the newest. */
function frameworksFor(dotnet: string, assembly: string, extra: readonly string[]) {
  const config = JSON.parse(readFileSync(assembly.replace(/dll$/, 'runtimeconfig.json'), 'utf8')) as {
    runtimeOptions: { frameworks: { name: string; version: string }[] };
  };
  const wanted = config.runtimeOptions.frameworks;
  const major = wanted[0]?.version.split('.')[0];
  const installed = [
    ...execFileSync(dotnet, ['--list-runtimes'], { encoding: 'utf8' }).matchAll(/^(\S+) (\S+) \[(.+)\]/gm),
  ]
    .map(([, name = '', version = '', folder = '']) => ({ name, version, folder }))
    .sort((a, b) => newestFirst(a.version, b.version));
  return [...new Set([...wanted.map(({ name }) => name), ...extra])].map((name) => {
    const versions = installed.filter((framework) => framework.name === name);
    const found = versions.find(({ version }) => version.startsWith(`${major}.`)) ?? versions[0];
    if (found) return found;
    throw new OutriggerError(
      'unavailable',
      `The image needs ${name}, which is not installed. Run \`outrigger doctor\`.`,
    );
  });
}

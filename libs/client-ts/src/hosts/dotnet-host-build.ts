import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import { escapeForMsbuild, findDotnet, runMsbuild } from './dotnet-command.js';
import { packageRoot } from './package-root.js';

const SOURCES = ['apps/host-dotnet', 'proto/outrigger'];

/** The members of a pool start together, and share one build. */
const builds = new Map<string, Promise<string>>();

/** Publishes one variant of the .NET host into the user's cache, once for each version of its sources. Gives its folder. */
export function publishDotnetHost(variant: string, flags: readonly string[]): Promise<string> {
  const build =
    builds.get(variant) ??
    publishIfMissing(variant, flags).catch((error) => {
      builds.delete(variant);
      throw error;
    });
  builds.set(variant, build);
  return build;
}

async function publishIfMissing(variant: string, flags: readonly string[]): Promise<string> {
  const cache = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache');
  const folder = join(cache, 'outrigger', `dotnet-${variant}-${digestOfSources()}`);
  if (existsSync(folder)) return folder;

  const dotnet = findDotnet('sdk', `Building the ${variant} .NET host`);
  process.stderr.write(`outrigger: building the ${variant} .NET host in ${folder}. This takes about a minute, once.\n`);
  let scratch: string | undefined;
  try {
    mkdirSync(dirname(folder), { recursive: true });
    // Another process may be building too. Each builds apart, and the rename is atomic.
    scratch = mkdtempSync(join(dirname(folder), 'build-'));
    const output = join(scratch, 'host');
    const project = join(packageRoot, 'apps/host-dotnet/Host/Outrigger.Host.csproj');
    const places = [`-p:ArtifactsPath=${escapeForMsbuild(scratch)}`, `-p:PublishDir=${escapeForMsbuild(output)}/`];
    const errors = await runMsbuild(dotnet, ['publish', project, '-c', 'Release', ...places, ...flags], scratch);
    if (errors.length > 0) throw new Error(errors.join('\n'));
    renameSync(output, folder);
    return folder;
  } catch (cause) {
    if (existsSync(folder)) return folder;
    throw new OutriggerError(
      'unavailable',
      `Building the ${variant} .NET host failed. It needs a NuGet feed, and room in ${dirname(folder)}.\n${(cause as Error).message}`,
      { cause },
    );
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}

function digestOfSources(): string {
  const hash = createHash('sha256');
  const add = (source: string): void => {
    const entries = readdirSync(join(packageRoot, source), { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = `${source}/${entry.name}`;
      if (entry.isDirectory() && !/^(bin|obj|dist|build)$/.test(entry.name)) add(path);
      else if (/\.(cs|csproj|props|proto)$/.test(path)) hash.update(path).update(readFileSync(join(packageRoot, path)));
    }
  };
  SOURCES.forEach(add);
  return hash.digest('hex').slice(0, 16);
}

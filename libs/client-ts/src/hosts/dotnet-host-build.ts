import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import { cacheFolderFor } from './cache-folder.js';
import { escapeForMsbuild, findDotnet, runMsbuild } from './dotnet-command.js';
import { packageRoot } from './package-root.js';

/** The build of each variant. The members of a pool start together, and share one build. */
const builds = new Map<string, Promise<string>>();

/**
 * Builds one variant of the .NET host into the user's cache, once for each version of its sources.
 * Resolves to its folder.
 */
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
  const folder = cacheFolderFor(`dotnet-${variant}`, 'apps/host-dotnet');
  if (existsSync(folder)) return folder;

  const dotnet = findDotnet('sdk', `Building the ${variant} .NET host`);
  process.stderr.write(`outrigger: building the ${variant} .NET host in ${folder}. This takes about a minute, once.\n`);
  let scratch: string | undefined;
  try {
    mkdirSync(dirname(folder), { recursive: true });
    // Another process may be building too. Each uses a folder of its own, and the final rename is
    // atomic.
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
      `Building the ${variant} .NET host failed. ` +
        `It needs a NuGet feed, and room in ${dirname(folder)}.\n${(cause as Error).message}`,
      { cause },
    );
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}

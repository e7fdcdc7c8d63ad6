import { execFile } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';

/** The major version of .NET that the host is built for. It also runs on later ones. */
export const DOTNET_VERSION = 10;

/** What may be needed of a .NET installation, each with the folder that shows it is installed. */
const needs = {
  runtime: {
    folder: 'shared/Microsoft.AspNetCore.App',
    name: `ASP.NET Core ${DOTNET_VERSION} runtime`,
  },
  sdk: { folder: 'sdk', name: `.NET ${DOTNET_VERSION} SDK` },
};

/**
 * The `dotnet` program of the first installation that has what is needed. `purpose` starts the
 * error's sentence.
 */
export function findDotnet(need: keyof typeof needs, purpose: string): string {
  const { folder, name } = needs[need];
  const programs = installations();
  const rootOf = (program: string): string => dirname(realpathSync(program));
  const fit = programs.find((program) => hasVersion(join(rootOf(program), folder)));
  // A version manager's shim reveals nothing about the installation behind it, so it is assumed to
  // fit.
  const isShim = (program: string): boolean => !existsSync(join(rootOf(program), 'host/fxr'));
  const found = fit ?? programs.find(isShim);
  if (found) return found;
  const state = programs[0] ? `${programs[0]} does not have it` : '`dotnet` is not on the PATH or in DOTNET_ROOT';
  throw new OutriggerError(
    'unavailable',
    `${purpose} needs the ${name}, and ${state}. Install it from https://dotnet.microsoft.com/download.`,
  );
}

/**
 * Runs MSBuild through `dotnet`, leaving no server behind. Resolves to the distinct errors: none if
 * it succeeded.
 */
export function runMsbuild(dotnet: string, args: readonly string[], cwd: string): Promise<string[]> {
  const env = {
    ...process.env,
    DOTNET_NOLOGO: '1',
    DOTNET_CLI_UI_LANGUAGE: 'en',
    DOTNET_CLI_USE_MSBUILD_SERVER: '0',
    // Container images set this to `skip`, which would drop a package's documentation.
    NUGET_XMLDOC_MODE: 'none',
  };
  const all = [...args, '-nodeReuse:false', '-maxCpuCount:1', '-p:UseSharedCompilation=false', '-verbosity:quiet'];
  return new Promise((resolve) => {
    execFile(dotnet, all, { cwd, env, maxBuffer: 2 ** 28, windowsHide: true }, (failure, stdout, stderr) => {
      if (!failure) return resolve([]);
      const output = `${stdout}\n${stderr}`.trim();
      const errors = output.split(/\r?\n/).filter((line) => /\berror\b[^:]*:/.test(line));
      const distinct = new Set(errors.map((line) => line.replace(/ \[[^[]*proj[^[]*\]$/, '').trim()));
      resolve(distinct.size > 0 ? [...distinct] : [output.slice(-2000) || failure.message]);
    });
  });
}

/**
 * Escapes text for an MSBuild property. MSBuild would split it at `;` and `,`, and expand `$()`,
 * `@()`, `%` and wildcards. The result is also safe in XML.
 */
export function escapeForMsbuild(text: string): string {
  return text.replace(/[%$@';,?*"<>&]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

/** The `dotnet` programs on this machine, in the order of preference. */
function installations(): string[] {
  const { DOTNET_ROOT, PATH = '' } = process.env;
  const folders = [DOTNET_ROOT ?? '', ...PATH.split(delimiter), join(homedir(), '.dotnet')].filter(Boolean);
  const name = process.platform === 'win32' ? 'dotnet.exe' : 'dotnet';
  return folders.map((folder) => join(folder, name)).filter(existsSync);
}

function hasVersion(folder: string): boolean {
  return existsSync(folder) && readdirSync(folder).some((version) => Number.parseInt(version, 10) >= DOTNET_VERSION);
}

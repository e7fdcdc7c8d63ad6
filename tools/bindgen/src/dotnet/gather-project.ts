import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { DOTNET_VERSION, escapeForMsbuild } from '#client';
import { BindError } from '../errors/bind-error.js';
import { resolveApplication } from './application.js';
import type { Assets, GatherContext } from './assets.js';

const PROJECT_FILE = /\.(cs|fs|vb)proj$/i;

/**
 * Builds a project, and returns its assembly with all that it needs. Nothing is written to the
 * project's folder.
 */
export async function gatherProject(path: string, gatherContext: GatherContext): Promise<Assets> {
  const project = findProject(resolve(gatherContext.baseDirectory, path));
  gatherContext.progress(`building ${basename(project)}`);
  const resolved = await resolveApplication(
    {
      items: `<ProjectReference Include="${escapeForMsbuild(project)}" />`,
      properties: {
        GenerateDocumentationFile: 'true',
        // Asking for documentation brings warnings that the project's author may never have seen.
        TreatWarningsAsErrors: 'false',
        RunAnalyzers: 'false',
        GeneratePackageOnBuild: 'false',
        // The same sources must give the same bytes in any folder, and at any commit.
        Deterministic: 'true',
        DebugType: 'none',
        PathMap: `${escapeForPathMap(gatherContext.scratch)}=/build,${escapeForPathMap(dirname(project))}=/source`,
        EnableSourceControlManagerQueries: 'false',
      },
      explain: (errors) =>
        new BindError(`${project} does not build:\n${errors.slice(0, 20).join('\n')}${advise(errors)}`),
    },
    gatherContext,
  );
  const own = resolved.references.find(
    ({ MSBuildSourceProjectFile: source }) => source && resolve(gatherContext.scratch, source) === project,
  );
  if (!own) {
    throw new BindError(`${project} builds no assembly. Name the project of the library itself.`);
  }
  return { ...resolved, assemblies: [basename(own.FullPath)], frameworkAssemblies: [] };
}

/** Returns the project file at a path, or the only one in a folder. */
function findProject(path: string): string {
  if (!existsSync(path)) throw new BindError(`The project ${path} does not exist. Check the path.`);
  const paths = statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path];
  const [project, another] = paths.filter((candidate) => PROJECT_FILE.test(candidate));
  if (project && !another) return realpathSync(project);
  throw new BindError(
    another
      ? `${path} holds several projects. Name one of them.`
      : `${path} is no C#, F# or Visual Basic project. Name one, or build the library yourself and bind it with --assembly.`,
  );
}

/** Escapes a path for the compiler's `PathMap` option, in which a separator is doubled. */
function escapeForPathMap(path: string): string {
  return path.replace(/[,=]/g, '$&$&');
}

/** The remedy for MSBuild's errors, as a line to append, or empty if none is known. */
function advise(errors: string[]): string {
  const text = errors.join('\n');
  if (/NETSDK1100|-windows/.test(text)) {
    return '\nA project that targets Windows is bound with --runtime win-x64.';
  }
  return /NU1201|NETSDK1045|MSB3644/.test(text)
    ? `\nThe host cannot run its target framework. Target net${DOTNET_VERSION}.0 or earlier, or .NET Standard.`
    : '';
}

import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { Contract, OutriggerError, ownRuntime, WINDOWS_DESKTOP } from '#client';
import type { DotnetOptions } from '../config/dotnet-schema.js';
import type { ReadContext } from '../config/read-context.js';
import { BindError } from '../errors/bind-error.js';
import { didYouMean } from '../names/did-you-mean.js';
import { applyHints } from './apply-hints.js';
import type { Assets, GatherContext } from './assets.js';
import { describe } from './describe.js';
import { gatherAssemblies } from './gather-assemblies.js';
import { gatherPackages } from './gather-packages.js';
import { gatherProject } from './gather-project.js';
import { addInstantiations, typesNamedIn } from './instantiations.js';

/** The folder in a binding that holds the assemblies. */
const FOLDER = 'assemblies';

/** Copies a .NET library and all that it needs into the binding, and gives its contract. */
export async function readDotnet(options: DotnetOptions, context: ReadContext): Promise<Contract> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'outrigger-dotnet-')));
  try {
    const gatherContext = { ...context, runtime: options.runtime ?? ownRuntime(), scratch };
    const assets = await gather(options, gatherContext);
    const files = [
      ...assets.files,
      ...(options.files ?? []).flatMap((path) => filesAt(resolve(context.baseDirectory, path))),
    ];
    const folder = files.length > 0 ? FOLDER : '';
    const directory = join(context.stagingDirectory, folder);
    for (const [place, source] of files) copyInto(directory, place, source);

    context.progress('reading the metadata');
    const contract = await readContract(directory, assets, options);
    if (contract.library?.$case === 'dotnet') {
      const library = contract.library.value;
      const desktop = gatherContext.runtime.startsWith('win') && library.frameworks.includes(WINDOWS_DESKTOP);
      library.directory = folder;
      library.runtime ||= assets.platformSpecific || desktop ? gatherContext.runtime : '';
    }
    applyHints(contract, options.functions ?? {});
    addInstantiations(contract, options.instantiations ?? {});
    return contract;
  } catch (error) {
    throw error instanceof OutriggerError ? new BindError(error.message, { cause: error }) : error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Collects the library's files from whichever source the options name. */
function gather(
  { nuget, assembly, project, optionalDependencies = [] }: DotnetOptions,
  gatherContext: GatherContext,
): Promise<Assets> {
  if ([nuget, assembly, project].filter((source) => source !== undefined).length > 1) {
    throw new BindError('A binding takes only one of nuget, assembly and project. Make a binding for each.');
  }
  if (project !== undefined) return gatherProject(project, gatherContext);
  if (nuget !== undefined) return gatherPackages([nuget].flat(), gatherContext);
  return gatherAssemblies([assembly ?? []].flat(), optionalDependencies, gatherContext);
}

/** Has the .NET host read the assemblies' metadata. A pattern that matches nothing is an error. */
async function readContract(directory: string, assets: Assets, options: DotnetOptions): Promise<Contract> {
  const { include = [], exclude = [], expose = [], instantiations = {} } = options;
  const { contract, unmatched } = await describe('contract', {
    directory,
    assemblies: assets.assemblies,
    frameworkAssemblies: assets.frameworkAssemblies,
    referenceDirectories: assets.referenceDirectories,
    documentation: [...new Set(assets.documentation)].filter(existsSync),
    include,
    exclude,
    expose: [...expose, ...typesNamedIn(instantiations)],
  });
  const faults = unmatched
    // A name in an instantiation may be an alias such as `int`, and is checked with its
    // instantiation.
    .filter(({ option, pattern }) => option !== 'expose' || expose.includes(pattern))
    .map(
      ({ option, pattern, candidates }) =>
        `'${pattern}' in ${option} matches nothing.${didYouMean(pattern, candidates)}`,
    );
  if (faults.length > 0) throw new BindError(faults.join('\n'));
  return Contract.decode(Buffer.from(contract, 'base64'));
}

/**
 * Lists a file, or all the files in a folder, each with the relative path that it gets in the
 * binding.
 */
function filesAt(path: string, place = basename(path)): [place: string, source: string][] {
  if (!existsSync(path)) {
    throw new BindError(`${path}, which \`files\` lists, does not exist. Check the path.`);
  }
  if (!statSync(path).isDirectory()) return [[place, path]];
  return readdirSync(path).flatMap((name) => filesAt(join(path, name), `${place}/${name}`));
}

/** Copies a file into the binding, and refuses a place that lies outside `directory`. */
function copyInto(directory: string, place: string, source: string): void {
  const target = resolve(directory, place);
  const inside = relative(directory, target);
  if (isAbsolute(inside) || /^\.\.([\\/]|$)/.test(inside)) {
    throw new BindError(
      `The library wants ${source} at ${place}, outside its own folder, where a binding cannot put it.`,
    );
  }
  mkdirSync(dirname(target), { recursive: true });
  copyFileSync(source, target);
  // NuGet's files may be private to their owner, and an image runs its host as another user.
  chmodSync(target, statSync(source).mode & 0o100 && !/\.dll$/i.test(target) ? 0o755 : 0o644);
}

import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Contract, Skipped } from '#client';
import type { BindingOptions } from '../config/config.js';
import { emitBinding } from '../emit/emit-binding.js';
import { BindError } from '../errors/bind-error.js';
import { differences, requireReplaceable } from './binding-folder.js';
import { chooseReader } from './choose-reader.js';
import { StagingFolder } from './staging-folder.js';

/** The settings of one run of `bind`, as opposed to the options that describe the library. */
export interface BindSettings {
  /** The folder that relative paths start from. */
  readonly baseDirectory: string;
  /** The binding's folder, in place of the options' `out`. */
  readonly out?: string;
  /** Change nothing, and throw if the binding on disk is not what would be written. */
  readonly check?: boolean;
  /** Is called with a short message during each long step. */
  readonly progress?: (message: string) => void;
}

/** A summary of a finished binding, for the command line to report. */
export interface BindResult {
  readonly name: string;
  /** How many of the library's own members are bound. */
  readonly bound: number;
  readonly skipped: readonly Skipped[];
  /** What the user should put right, such as a DLL's missing dependency. */
  readonly warnings: readonly string[];
  readonly directory: string;
}

/** Reads a library and writes its binding. If it throws, whatever was on disk is as it was. */
export async function bind(name: string, options: BindingOptions, settings: BindSettings): Promise<BindResult> {
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u.test(name)) {
    throw new BindError(`'${name}' cannot name a binding. Use letters, digits, '_', '-', '+' and '.', as in 'zlib'.`);
  }
  const { baseDirectory, check = false, progress = () => {} } = settings;
  const { out: _, sync = false, ...readerOptions } = options;
  if (typeof sync !== 'boolean') throw new BindError(`The sync of the binding '${name}' must be true or false.`);
  const read = await chooseReader(name, readerOptions);
  const directory = directoryOf(name, options, settings);
  const staging = check ? StagingFolder.temporary() : StagingFolder.beside(directory);
  try {
    if (!check) requireReplaceable(directory);
    const stagingDirectory = staging.directory;
    const warnings = new Set<string>();
    const warn = (message: string) => void warnings.add(message);
    const contract = await read({ name, baseDirectory, outDirectory: directory, stagingDirectory, progress, warn });
    for (const [file, text] of emitBinding({ ...contract, name }, staging.entries(), sync)) {
      writeFileSync(join(stagingDirectory, file), text);
    }
    if (check) requireCurrent(name, directory, stagingDirectory);
    else staging.replace(directory);
    return { name, bound: countBound(contract), skipped: contract.skipped, warnings: [...warnings], directory };
  } finally {
    staging.discard();
  }
}

/** Where a binding with these options goes. */
export function directoryOf(name: string, options: BindingOptions, settings: BindSettings): string {
  const out: unknown = settings.out ?? options.out ?? join('bindings', name);
  if (typeof out !== 'string' || out === '') {
    throw new BindError(`The out of the binding '${name}' must be a path.`);
  }
  return resolve(settings.baseDirectory, out);
}

/** Throws if the binding in `directory` differs from the one that was just made in `expected`. */
function requireCurrent(name: string, directory: string, expected: string): void {
  const found = differences(directory, expected);
  if (found.length === 0) return;
  const listed = found.slice(0, 5).join(', ') + (found.length > 5 ? `, and ${found.length - 5} more` : '');
  throw new BindError(`The binding '${name}' in ${directory} is stale: ${listed}. Bind it again without --check.`);
}

/**
 * Counts the members that a user can call. Those that only the host calls are left out, and so are
 * those of the framework types that a .NET library uses.
 */
function countBound({ library, types, members }: Contract): number {
  const visible = members.filter(({ hidden }) => !hidden);
  if (library?.$case !== 'dotnet' || library.value.assemblies.length === 0) return visible.length;
  const assemblies = library.value.assemblies.map((file) => file.replace(/\.(dll|exe)$/i, '').toLowerCase());
  return visible.filter(({ owner }) => {
    const kind = types[owner]?.kind;
    if (kind?.$case !== 'classType') return true;
    // A class's symbol ends with the name of its assembly.
    return assemblies.includes(kind.value.symbol.split(', ').at(-1)?.toLowerCase() ?? '');
  }).length;
}

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type BindingOptions, didYouMean, findConfig, loadConfig } from '#bindgen';

/** The key in a binding's options that each flag sets. */
const keys = {
  header: 'headers',
  library: 'library',
  language: 'language',
  includeDir: 'includeDirs',
  define: 'defines',
  pkgConfig: 'pkgConfig',
  flag: 'flags',
  abi: 'abi',
  windowsHeaders: 'windowsHeaders',
  encoding: 'encoding',
  nuget: 'nuget',
  assembly: 'assembly',
  project: 'project',
  runtime: 'runtime',
  expose: 'expose',
  include: 'include',
  exclude: 'exclude',
} as const;

type Flag = keyof typeof keys;

const pathFlags: readonly Flag[] = ['header', 'library', 'includeDir', 'assembly', 'project'];
const nativeFlags: readonly Flag[] = [
  'header',
  'library',
  'language',
  'includeDir',
  'define',
  'pkgConfig',
  'flag',
  'abi',
  'windowsHeaders',
  'encoding',
];
const dotnetFlags: readonly Flag[] = ['nuget', 'assembly', 'project', 'expose'];

export interface BindFlags extends Partial<Record<Flag, string | string[]>> {
  sync?: boolean;
  out?: string;
  config?: string;
  check?: boolean;
  json?: boolean;
}

export interface PlannedBinding {
  readonly name: string;
  readonly options: BindingOptions;
  readonly baseDirectory: string;
}

/** Works out, from the command line and the config file, which bindings to make and with what options. */
export async function planBindings(names: readonly string[], flags: BindFlags): Promise<PlannedBinding[]> {
  const given = (Object.keys(keys) as Flag[]).filter((flag) => flags[flag] !== undefined);
  const [native, dotnet] = [nativeFlags, dotnetFlags].map((group) => given.find((flag) => group.includes(flag)));
  if (native && dotnet) {
    throw new Error(
      `${spell(native)} is for C and C++, and ${spell(dotnet)} for .NET. Make a binding for each library.`,
    );
  }
  const [first] = given;
  if (first && names.length !== 1) {
    throw new Error(`With ${spell(first)}, name exactly one binding, as in: outrigger bind NAME ${spell(first)} …`);
  }

  const file = flags.config ?? findConfig(process.cwd());
  const config = file === undefined ? undefined : await loadConfig(file);
  const listed = new Map(Object.entries(config?.bindings ?? {}));
  const wanted = names.length > 0 ? [...new Set(names)] : [...listed.keys()];
  if (wanted.length === 0) {
    const cause = config ? `${config.file} lists no bindings` : `there is no outrigger.config.ts in ${process.cwd()}`;
    throw new Error(`Nothing to bind: ${cause}. Try: outrigger bind zlib --header zlib.h --library z`);
  }
  if (flags.out !== undefined && wanted.length > 1)
    throw new Error('--out is the folder of one binding. Name that one.');

  return wanted.map((name) => {
    const entry = listed.get(name);
    if (!entry && !(flags.header ?? flags.nuget ?? flags.assembly ?? flags.project)) {
      throw new Error(
        `Nothing says what '${name}' is${config ? `, and ${config.file} does not list it` : ''}.` +
          (didYouMean(name, listed.keys()) ||
            ' Give --header for C or C++, or --nuget, --assembly or --project for .NET.'),
      );
    }
    const baseDirectory = entry && config ? config.baseDirectory : process.cwd();
    const overrides = given.map((flag) => [keys[flag], anchored(flag, flags[flag], baseDirectory)]);
    // Unlike the flags that describe one library, this one may go with any number of bindings.
    const sync = flags.sync ? { sync: true } : {};
    return { name, baseDirectory, options: { ...entry, ...Object.fromEntries(overrides), ...sync } };
  });
}

/** A path on the command line starts from the working folder, even when the config's paths start elsewhere. */
function anchored(flag: Flag, value: string | string[] | undefined, baseDirectory: string): unknown {
  if (value === undefined || !pathFlags.includes(flag) || baseDirectory === process.cwd()) return value;
  const anchor = (path: string) => {
    const found = [path, path.replaceAll('\\', '/')].find((each) => existsSync(each));
    return found === undefined ? path : resolve(found);
  };
  return Array.isArray(value) ? value.map(anchor) : anchor(value);
}

function spell(flag: Flag): string {
  return `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

import { execFile } from 'node:child_process';
import { basename, dirname, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ReadContext } from '../config/read-context.js';
import { BindError } from '../errors/bind-error.js';
import type { ShimSettings } from './shim-settings.js';

/** Whether a command succeeded, and what it printed. */
export interface Outcome {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

const packageRoot = fileURLToPath(new URL('../../../../', import.meta.url));
const runtimeDirectory = `${packageRoot}tools/bindgen/shim`;
/** The C++ support code that is compiled into every C++ shim. */
export const runtimeSource = `${runtimeDirectory}/outrigger/runtime.cc`;

/**
 * Runs the user's compiler with the user's flags. This is the only class that knows the command
 * line of GCC and Clang. It runs in the base folder, where relative paths in flags start from.
 */
export class Toolchain {
  readonly name: string;
  readonly #settings: ShimSettings;
  readonly #context: ReadContext;
  readonly #scratch: string;

  constructor(settings: ShimSettings, context: ReadContext, scratch: string) {
    const [variable, fallback] = settings.language === 'c' ? ['CC', 'cc'] : ['CXX', 'c++'];
    this.name = settings.compiler ?? (process.env[variable] || fallback);
    this.#settings = settings;
    this.#context = context;
    this.#scratch = scratch;
  }

  version(): Promise<Outcome> {
    return this.#run(['--version']);
  }

  /** Prints the headers as the compiler sees them, macro definitions included. */
  preprocess(source: string): Promise<Outcome> {
    return this.#run([...this.#compileFlags(), ...this.#includes(), '-E', '-P', '-dD', source]);
  }

  /** Compiles one unit, with the library's headers included before it. */
  compile(source: string, object: string): Promise<Outcome> {
    const includes = source === runtimeSource ? [] : this.#includes();
    return this.#run([...this.#compileFlags(), ...includes, '-c', source, '-o', object]);
  }

  /** Links units into a shared library, and fails if any symbol is unresolved. */
  link(objects: readonly string[], versionScript: string, output: string): Promise<Outcome> {
    const libraries = this.#settings.libraries.flatMap(({ path, name }) => [
      // The library is linked by its file name. Otherwise one with no soname would be recorded by
      // its absolute path.
      `-L${dirname(path)}`,
      `-l:${basename(path)}`,
      ...(name.includes('/') ? ['-Xlinker', `-rpath=$ORIGIN/${posix.join('..', posix.dirname(name))}`] : []),
    ]);
    const script = ['-Xlinker', `--version-script=${versionScript}`];
    const options = ['-shared', '-pthread', '-Wl,-z,defs,--gc-sections,--no-demangle', ...script];
    return this.#run([...options, ...objects, ...libraries, ...this.#settings.flags, '-o', output]);
  }

  /**
   * Turns mangled names into C++ names. They are returned unchanged if `c++filt` is not installed.
   */
  async demangle(names: readonly string[]): Promise<string[]> {
    const outcome = await run('c++filt', names, this.#scratch).catch(() => undefined);
    return outcome?.ok ? outcome.stdout.trimEnd().split('\n') : [...names];
  }

  #compileFlags(): string[] {
    const { language, flags } = this.#settings;
    // `__FILE__` and debug information would otherwise put this machine's folders in the shim.
    const folders = [this.#context.baseDirectory, packageRoot.slice(0, -1), this.#scratch];
    return [
      '-O1',
      ...flags,
      ...['-fPIC', '-w', '-fno-lto', '-ffunction-sections', '-fdata-sections', '-fdiagnostics-color=never'],
      ...folders.map((folder) => `-ffile-prefix-map=${folder}=.`),
      ...(language === 'c' ? [] : ['-fexceptions', `-I${runtimeDirectory}`, `-I${packageRoot}proto`]),
    ];
  }

  #includes(): string[] {
    const { language, headers } = this.#settings;
    const runtime = language === 'c' ? [] : [`${runtimeDirectory}/outrigger/shim.h`];
    return [...runtime, ...headers].flatMap((header) => ['-include', header]);
  }

  async #run(args: readonly string[]): Promise<Outcome> {
    // As in a makefile, the compiler may be a command with arguments: `ccache g++`.
    const [command = '', ...leading] = this.name.trim().split(/\s+/);
    try {
      return await run(command, [...leading, ...args], this.#context.baseDirectory);
    } catch (cause) {
      const language = this.#settings.language.toUpperCase();
      const remedy = `Install a ${language} compiler, or name one in the "compiler" option.`;
      throw new MissingCompiler(`The compiler "${this.name}" could not be run. ${remedy}`, { cause });
    }
  }
}

/** Says that the compiler could not be started at all. */
export class MissingCompiler extends BindError {}

/** Runs a command. The promise rejects only if the command cannot be started. */
export function run(command: string, args: readonly string[], cwd: string): Promise<Outcome> {
  // Messages are parsed, so they must not be translated. The epoch fixes `__DATE__`.
  const env = { SOURCE_DATE_EPOCH: '0', ...process.env, LC_ALL: 'C' };
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 29 - 32 }, (error, stdout, stderr) => {
      if (typeof error?.code === 'string') {
        reject(error);
      } else {
        resolve({ ok: !error, stdout, stderr: error?.signal ? `${command} got ${error.signal}\n${stderr}` : stderr });
      }
    });
  });
}

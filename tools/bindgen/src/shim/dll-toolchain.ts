import type { ReadContext } from '../config/read-context.js';
import { BindError } from '../errors/bind-error.js';
import type { ShimSettings } from './shim-settings.js';
import { MissingCompiler, type Outcome, run } from './toolchain.js';

const REPRODUCIBLE_GNU_LINK = '-Wl,--no-insert-timestamp,--disable-auto-image-base,--strip-all';

/**
 * Runs MinGW's GCC, or clang with lld, to build a shim for a DLL. Nothing is linked from the
 * compiler's own libraries, so clang needs no Windows SDK, and the shim needs no C runtime of its own.
 */
export class DllToolchain {
  readonly #settings: ShimSettings;
  readonly #context: ReadContext;

  /**
   * Finds a compiler with the DLL's ABI. GCC has only MinGW's, and would pass some values wrongly
   * for Microsoft's.
   */
  static async find(settings: ShimSettings, context: ReadContext): Promise<DllToolchain> {
    const { target, compiler } = settings;
    const processor = target.architecture === 'ia32' ? 'i686' : 'x86_64';
    const usual = target.abi === 'gnu' ? [`${processor}-w64-mingw32-gcc`, 'gcc', 'clang'] : ['clang'];
    for (const name of compiler === undefined ? usual : [compiler]) {
      const version = await runCompiler(name, ['-v'], context.baseDirectory).catch(() => undefined);
      if (!version?.ok) continue;
      if (/clang version/.test(version.stderr)) return new DllToolchain(name, true, settings, context);
      const fits = target.abi === 'gnu' && version.stderr.includes(`Target: ${processor}-w64-mingw32`);
      if (fits) return new DllToolchain(name, false, settings, context);
      if (compiler !== undefined) {
        throw new BindError(`The compiler "${name}" cannot build for this DLL. Name ${needsOf(settings)}.`);
      }
    }
    throw new MissingCompiler(`The compiler "${compiler ?? usual[0]}" could not be run. Install ${needsOf(settings)}.`);
  }

  private constructor(
    readonly name: string,
    readonly isClang: boolean,
    settings: ShimSettings,
    context: ReadContext,
  ) {
    this.#settings = settings;
    this.#context = context;
  }

  /** Compiles one unit, with the library's headers included before it. */
  compile(source: string, object: string): Promise<Outcome> {
    const { flags, systemFlags, headers } = this.#settings;
    return this.#run([
      '-O1',
      // The system's flags are the ones that libclang read the headers with. GCC brings its own headers.
      ...(this.isClang ? systemFlags : ['-fms-extensions']),
      ...flags,
      ...['-w', '-fno-lto', '-ffunction-sections', '-fno-stack-protector', '-fdiagnostics-color=never'],
      // These tables would refer to every function, and so hide which of them needs an import.
      ...(this.#settings.target.architecture === 'ia32' ? ['-fno-asynchronous-unwind-tables'] : []),
      `-ffile-prefix-map=${this.#context.baseDirectory}=.`,
      ...headers.flatMap((header) => ['-include', header]),
      ...['-c', source, '-o', object],
    ]);
  }

  /** Links a unit and the assembly source of its imports into a DLL. */
  link(object: string, imports: string, output: string): Promise<Outcome> {
    const { systemFlags, target } = this.#settings;
    const triple = systemFlags.filter((flag) => flag.startsWith('--target='));
    const linker = this.isClang ? [...triple, '-fuse-ld=lld'] : ['-lgcc'];
    const options = target.abi === 'microsoft' ? '-Wl,/nodefaultlib,/safeseh:no,/Brepro' : REPRODUCIBLE_GNU_LINK;
    return this.#run(['-shared', '-nostdlib', object, imports, ...linker, options, '-o', output]);
  }

  #run(args: readonly string[]): Promise<Outcome> {
    return runCompiler(this.name, args, this.#context.baseDirectory);
  }
}

/** The compilers that can build a shim for a DLL, in words. */
export function needsOf({ target }: ShimSettings): string {
  const mingw = `MinGW for ${target.architecture === 'ia32' ? 'i686' : 'x86_64'}`;
  return target.abi === 'gnu' ? `${mingw}, or clang and lld` : 'clang and lld';
}

/** A compiler may be a command with arguments. On Windows its path often has spaces. */
function runCompiler(name: string, args: readonly string[], folder: string): Promise<Outcome> {
  const [command = '', ...leading] = /\.exe$/i.test(name) ? [name] : name.trim().split(/\s+/);
  return run(command, [...leading, ...args], folder);
}

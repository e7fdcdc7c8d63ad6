import { basename } from 'node:path';
import { groupBy, type ModuleExport } from '#client';
import { BindError } from '../../errors/bind-error.js';
import type { Export, Exports } from '../exports.js';
import { explainUnreachableRuntime } from './c-runtime.js';
import { nameInSymbol, type Reading, readingsOf } from './decoration.js';
import type { FoundDll } from './find-dlls.js';

/** The functions that the host also looks for in the DLLs' C runtime. */
const HEAP_FUNCTIONS = ['malloc', 'calloc', 'realloc', 'free'];

/** An export, read as one C name. */
interface Candidate extends Reading {
  readonly dll: FoundDll;
  readonly entry: ModuleExport;
}

/** What the headers and the hints say, which decides what each export stands for. */
export interface ExportContext {
  readonly architecture: string;
  /** The names of the functions and variables that the headers declare. */
  readonly declared: ReadonlySet<string>;
  /** The `ordinal` hints, by function. */
  readonly ordinals: ReadonlyMap<string, number>;
  /** Finds the DLLs that a shim may use beside the named ones. It is only called if a shim needs them. */
  readonly findSystemDlls: () => readonly FoundDll[];
}

/** Matches the names in a header with the exports of DLLs, which may be decorated or nameless. */
export class DllExports implements Exports {
  readonly #dlls: readonly FoundDll[];
  readonly #context: ExportContext;
  readonly #byName: ReadonlyMap<string, Candidate[]>;
  readonly #byOrdinalHint: ReadonlyMap<string, Export>;
  #system?: DllExports;

  constructor(dlls: readonly FoundDll[], context: ExportContext) {
    this.#dlls = dlls;
    this.#context = context;
    const candidates = dlls.flatMap((dll) => dll.module.exports.flatMap((entry) => this.#candidatesOf(dll, entry)));
    this.#byName = groupBy(candidates, ({ name }) => name);
    this.#byOrdinalHint = new Map(
      [...context.ordinals].map(([name, ordinal]) => [name, this.#atOrdinal(name, ordinal)]),
    );
  }

  isOwn(symbol: string): boolean {
    const name = nameInSymbol(symbol, this.#context.architecture);
    return this.#byName.has(name) || this.#byOrdinalHint.has(name);
  }

  find(symbol: string): Export | undefined {
    return this.findByName(nameInSymbol(symbol, this.#context.architecture));
  }

  findByName(name: string): Export | undefined {
    const hinted = this.#byOrdinalHint.get(name);
    if (hinted) return hinted;
    const candidates = this.#byName.get(name) ?? [];
    // The host takes a name from the first DLL that has it.
    const inFirst = candidates.filter(({ dll }) => dll === candidates[0]?.dll);
    const best = inFirst.find(({ entry }) => entry.name === name) ?? inFirst[0];
    if (best) return this.#describe(best.entry.name as string, best.dll, best.entry, inFirst);
    const isInRuntime = HEAP_FUNCTIONS.includes(name) && this.explainUnreachableRuntime() === undefined;
    return isInRuntime ? { symbol: name } : undefined;
  }

  findImport(name: string): Export | undefined {
    const own = this.findByName(name);
    if (own?.library) return own;
    this.#system ??= new DllExports(this.#context.findSystemDlls(), { ...this.#context, ordinals: new Map() });
    // The system's names are not decorated, so `_read` must not be taken for `read`.
    const found = this.#system.findByName(name);
    return found?.symbol === name ? found : undefined;
  }

  explainAbsence(symbol: string): string {
    if (this.#dlls.length === 0) return 'no library was named to export it: add --library';
    const name = nameInSymbol(symbol, this.#context.architecture);
    const exports = this.#dlls.flatMap(({ module }) => module.exports);
    const [microsoft, gnu] = [`?${name}@@`, `_Z${name.length}${name}`];
    const mangled = exports.find((each) => each.name?.startsWith(microsoft) || each.name?.startsWith(gnu));
    if (mangled) {
      return `the DLL exports it as C++ (${mangled.name}), and only a DLL's extern "C" functions can be bound`;
    }
    if (exports.some((each) => each.name?.startsWith(`${name}@@`))) return 'it is __vectorcall, which is not supported';
    if (exports.every((each) => each.name !== undefined)) return 'the library does not export it';
    return "the library does not export it by name. It has exports with no name: if this is one, give its 'ordinal' hint";
  }

  pairedStems(): string[] {
    const stems = [...this.#byName.keys()].filter((name) => name.endsWith('A')).map((name) => name.slice(0, -1));
    return stems.filter((stem) => this.#byName.has(`${stem}W`));
  }

  explainUnreachableRuntime(): string | undefined {
    return explainUnreachableRuntime(this.#dlls);
  }

  /**
   * `_f@8` and `_f` may each be the function `f` or the function `_f`. If the headers declare both,
   * the export belongs to only one: `_f@8` to `f` for Microsoft's tools, and otherwise to `_f`.
   */
  #candidatesOf(dll: FoundDll, entry: ModuleExport): Candidate[] {
    const { architecture, declared } = this.#context;
    if (entry.name === undefined) return [];
    const plain = { name: entry.name, decoration: undefined, dropsUnderscore: false };
    let readings = architecture === 'ia32' ? readingsOf(entry.name) : [plain];
    if (readings.length > 1 && readings.every(({ name }) => declared.has(name))) {
      const isDecoration = dll.module.abi === 'microsoft' && entry.name.includes('@');
      readings = readings.filter(({ dropsUnderscore }) => dropsUnderscore === isDecoration);
    }
    return readings.map((reading) => ({ ...reading, dll, entry }));
  }

  /** A plain name or an ordinal says nothing of the convention, but an alias or a forwarder may. */
  #describe(symbol: string, dll: FoundDll, entry: ModuleExport, names: readonly Candidate[]): Export {
    const aliases = names.filter((each) => each.entry.address === entry.address).map((each) => each.decoration);
    const isX86 = this.#context.architecture === 'ia32';
    const forwarded = isX86 && entry.forwardedTo ? readingsOf(entry.forwardedTo.symbol)[0]?.decoration : undefined;
    const counted = [...aliases, forwarded].find((each) => each?.argumentBytes !== undefined);
    const decoration = counted ?? aliases.find((each) => each?.exported === symbol);
    return { symbol, library: basename(dll.path), isData: entry.isData, decoration };
  }

  /** Finds the export that an `ordinal` hint means, or throws if the hint is surely or likely wrong. */
  #atOrdinal(name: string, ordinal: number): Export {
    const refuse = (reason: string) => new BindError(`functions.${name}.ordinal: ${reason}.`);
    const holders = this.#dlls.flatMap((dll) => {
      const entries = dll.module.exports.filter((each) => each.ordinal === ordinal);
      return entries[0]
        ? [{ dll, entry: entries[0], names: entries.flatMap((each) => this.#candidatesOf(dll, each)) }]
        : [];
    });
    const [first, ...others] = holders;
    if (!first) {
      const files = this.#dlls.map(({ path }) => basename(path)).join(' or ') || 'any library';
      throw refuse(`there is no ordinal ${ordinal} in ${files}. The vendor's .def file lists the ordinals`);
    }
    if (others.some(({ entry }) => entry.name === undefined || first.entry.name !== undefined)) {
      const files = holders.map(({ dll }) => basename(dll.path)).join(' and ');
      throw refuse(`${files} each have an ordinal ${ordinal}. Give the DLL that is meant a binding of its own`);
    }
    const other = first.names.find((each) => this.#context.declared.has(each.name));
    if (other && !first.names.some((each) => each.name === name)) {
      throw refuse(`ordinal ${ordinal} of ${basename(first.dll.path)} is ${other.name}. Check the number`);
    }
    return this.#describe(`#${ordinal}`, first.dll, first.entry, first.names);
  }
}

import { CallingConvention, Constant, groupBy, Member, MemberKind } from '#client';
import type { Cursor, Type } from '../clang/cursor.js';
import { CursorKind, TypeKind } from '../clang/kinds.js';
import type { NativeOptions } from '../config/native-schema.js';
import type { Draft } from '../contract/draft.js';
import { UnbindableError } from '../errors/unbindable-error.js';
import type { NativeSource } from '../headers/native-source.js';
import { isReserved } from '../headers/standard-headers.js';
import { conventionHints } from '../hints/convention-hints.js';
import type { Export } from '../libraries/exports.js';
import { matcher } from '../names/pattern.js';
import { hasConventions, keywordOf } from '../target/conventions.js';
import { settleConvention } from './calling-convention.js';
import { cSymbolOf, withoutOverloads } from './cpp-in-c.js';
import { valueOfVariable } from './evaluate.js';
import { storedAs } from './position.js';
import { unitSizeOf } from './primitives.js';
import { readTypeNames } from './read-type-names.js';
import { TypeMapper } from './type-mapper.js';

/** Reads the functions, variables and types of a C library into a draft. */
export class Declarations {
  readonly draft: Draft;
  /**
   * The members that need a wrapper in the shim, because the library exports no symbol for them.
   * Each maps to its declaration.
   */
  readonly wrapped = new Map<Member, Cursor>();
  readonly #source: NativeSource;
  readonly #mapper: TypeMapper;
  readonly #byName: ReadonlyMap<string, Cursor[]>;
  readonly #conventionHint: (name: string) => CallingConvention | undefined;
  /** The system's headers for Windows have thousands of inline functions, which would take long to build. */
  readonly #wrapsSystemFunctions: boolean;

  /**
   * `macros` holds a prototype for each macro that a hint describes, by name. Such a prototype
   * replaces any declaration of the same name.
   */
  constructor(source: NativeSource, options: NativeOptions, macros: ReadonlyMap<string, Cursor>) {
    const { handles = {}, functions = {}, include } = options;
    const { cursors } = source.unit;
    const typedefs = cursors.filter(({ kind }) => kind === CursorKind.Typedef);
    const callable = cursors.filter(({ kind }) => kind === CursorKind.Function || kind === CursorKind.Variable);
    this.#source = source;
    this.#byName = groupBy(callable, ({ name }) => name);
    this.#mapper = new TypeMapper(typedefs, matcher(Object.keys(handles)), source);
    this.#conventionHint = conventionHints(functions);
    this.#wrapsSystemFunctions = source.target.system !== 'win32' || include !== undefined;
    const { types, textBuffers, sal, attributes } = this.#mapper;
    const described = { types, textBuffers, attributes, annotations: sal.annotations };
    this.draft = { ...described, members: [], constants: [], aliases: [], skipped: [], shim: '' };

    for (const [name, all] of this.#byName) {
      if (!macros.has(name) && all.some(source.owns) && source.selects(name)) {
        this.#attempt(name, () => this.#read(name, this.#forC(all)));
      }
    }
    for (const [name, prototype] of macros) {
      this.#attempt(name, () => this.#wrap(this.#function(name, [prototype]), prototype));
    }
  }

  /**
   * Makes a new member for a function that a macro calls, even if `include` and `exclude` leave
   * that function out. Returns undefined if it cannot be called.
   */
  callee(name: string, macro: string): Member | undefined {
    const all = UnbindableError.or([], () => this.#forC(this.#byName.get(name) ?? []));
    const last = all.at(-1);
    if (last?.kind !== CursorKind.Function) return undefined;
    const exported = this.#exportOf(last);
    if (exported) return UnbindableError.or(undefined, () => this.#exportedFunction(name, all, exported, macro));
    const symbol = this.draft.members.find((member) => member.name === name)?.symbol;
    if (symbol === undefined) return undefined;
    return UnbindableError.or(undefined, () => asWrapper({ ...this.#function(name, all), symbol }));
  }

  /**
   * Adds the names of types and the constants of enumerations. Call it last, because another
   * library's types are only added if a member uses them.
   */
  finish(): void {
    readTypeNames(this.#source, this.#mapper, this.draft);
    this.#mapper.sal.finish();
  }

  /** Runs `read`. If the declaration cannot be bound, it is listed as skipped. */
  #attempt(name: string, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof UnbindableError)) throw error;
      if (!isReserved(name)) this.draft.skipped.push({ name, reason: error.message });
    }
  }

  /**
   * Adds one function or variable. C lets a name be declared many times, and `all` has each
   * declaration.
   */
  #read(name: string, all: readonly Cursor[]): void {
    const { exports } = this.#source;
    // A later declaration may add an assembler name, a size or a body.
    const last = all.at(-1) as Cursor;
    const { definition } = last;
    const exported = this.#exportOf(last);
    if (last.isDeleted) throw new UnbindableError('it is marked unavailable');
    if (last.kind === CursorKind.Variable && last.type.isConst) {
      const guid = this.#mapper.windows.guidValue(definition ?? last);
      const value = guid ? ({ $case: 'text', value: guid } as const) : definition && valueOfVariable(definition);
      if (value) {
        return void this.draft.constants.push(Constant.fromPartial({ name, value, doc: docOf(all) }));
      }
    }
    if (!exported && !(definition && last.kind === CursorKind.Function && !isReserved(name))) {
      throw new UnbindableError(
        last.hasExternalLinkage
          ? exports.explainAbsence(this.#symbolOf(last))
          : 'it is static, so the library does not export it',
      );
    }
    if (exported) {
      const isVariable = last.kind === CursorKind.Variable;
      const member = isVariable ? this.#variable(name, all, exported) : this.#exportedFunction(name, all, exported);
      this.draft.members.push(member);
    } else if (last.inSystemHeader && !this.#wrapsSystemFunctions) {
      throw new UnbindableError("it is inline in a system header, so it is only compiled if 'include' names it");
    } else {
      this.#wrap(this.#function(name, all), last);
    }
  }

  #exportOf(declaration: Cursor): Export | undefined {
    return declaration.hasExternalLinkage ? this.#source.exports.find(this.#symbolOf(declaration)) : undefined;
  }

  #symbolOf(declaration: Cursor): string {
    return this.#source.unit.request.flattens ? cSymbolOf(declaration) : declaration.symbol;
  }

  #forC(all: readonly Cursor[]): readonly Cursor[] {
    return this.#source.unit.request.flattens ? withoutOverloads(all) : all;
  }

  /** Makes the member for a function that a library exports. `alias` is a macro that stands for it. */
  #exportedFunction(name: string, all: readonly Cursor[], exported: Export, alias = name): Member {
    const { symbol, decoration, isData } = exported;
    if (isData) throw new UnbindableError('the header declares a function, and the library exports a variable');
    const member = { ...this.#function(name, all), symbol };
    const { signature } = member;
    if (!signature || !hasConventions(this.#source.target)) return member;

    const hinted = this.#conventionHint(alias) ?? this.#conventionHint(name);
    const { type } = all.at(-1) as Cursor;
    const convention = settleConvention({ type, signature, decoration, hinted }, this.#mapper.types);
    if (hinted === undefined && convention !== signature.convention) {
      member.inferences.push(`it is ${keywordOf(convention)}, since the DLL exports it as ${decoration?.exported}`);
    }
    signature.convention = convention;
    return member;
  }

  #wrap(member: Member, declaration: Cursor): void {
    if (member.signature?.open) {
      throw new UnbindableError('it is variadic and has no symbol, so no wrapper can pass its arguments on');
    }
    this.draft.members.push(asWrapper(member));
    this.wrapped.set(member, declaration);
  }

  /** Makes a function's member from whichever of its declarations names the most parameters. */
  #function(name: string, all: readonly Cursor[]): Member {
    const named = (cursor: Cursor) => cursor.parameters.filter((parameter) => parameter.name).length;
    const fullest = all.reduce((best, each) => (named(each) >= named(best) ? each : best));
    // For a function that is declared through a typedef, the names are in that typedef.
    const inTypedef = fullest.type.typedefs.at(-1)?.children.filter(({ kind }) => kind === CursorKind.Parameter);
    const signature = this.#mapper.signature(fullest.type, inTypedef ?? fullest.parameters, 'argument');
    const attributes = this.#source.attributes.ofFunction(all);
    if (attributes) this.#mapper.attributes.functions.set(signature, attributes);
    const deprecated = all.some((each) => each.isDeprecated);
    return { ...Member.fromPartial({ name, deprecated, doc: docOf(all) }), signature };
  }

  #variable(name: string, all: readonly Cursor[], { symbol, size, decoration }: Export): Member {
    if (decoration?.argumentBytes !== undefined) {
      throw new UnbindableError(
        `the header declares a variable, and the DLL exports a function, ${decoration.exported}`,
      );
    }
    const last = all.at(-1) as Cursor;
    const { type, isDeprecated: deprecated } = last;
    const { kind } = type.canonical;
    // A variable of unknown size cannot be read, so its address is bound. That is a struct that the
    // headers do not define, or an array in a DLL that they give no count for.
    const isUncounted = kind === TypeKind.IncompleteArray && size === undefined && !isConstantText(type);
    const byAddress = isUncounted || (kind === TypeKind.Record && type.size === undefined);
    const signature = { result: byAddress ? this.#addressOf(last) : this.#contentOf(name, last, size ?? 0) };
    const access = { byAddress, readOnly: byAddress || type.isConst };
    return Member.fromPartial({
      name,
      symbol,
      signature,
      deprecated,
      ...access,
      kind: MemberKind.VARIABLE,
      doc: docOf(all),
    });
  }

  #addressOf(variable: Cursor): number {
    const value = { target: this.#mapper.target(variable.type, variable), nonNull: true };
    return this.#mapper.types.add({ $case: 'pointer', value });
  }

  /**
   * The type of a variable's value. An array with no declared size takes its count from the size of
   * its symbol in the library.
   */
  #contentOf(name: string, variable: Cursor, size: number): number {
    const { type } = variable;
    if (type.canonical.kind !== TypeKind.IncompleteArray) {
      return this.#mapper.map(type, storedAs(name), variable);
    }
    const count = Math.floor(size / (type.element.size || 1));
    return this.#mapper.array(type, isConstantText(type) ? undefined : count, variable);
  }
}

/** A wrapper in the shim is a plain C function, whatever the convention of what it calls. */
function asWrapper(member: Member): Member {
  if (member.signature) member.signature.convention = CallingConvention.UNSPECIFIED;
  return member;
}

function isConstantText(array: Type): boolean {
  return array.isConst && unitSizeOf(array.element) !== undefined;
}

function docOf(all: readonly Cursor[]): string {
  return all.map(({ doc }) => doc).find(Boolean) ?? '';
}

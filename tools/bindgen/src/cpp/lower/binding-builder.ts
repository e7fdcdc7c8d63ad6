import { type Alias, type Constant, type DeepPartial, Member, type Parameter, type Skipped } from '#client';
import type { Attributes } from '../../contract/attributes.js';
import { NativeTypeTable } from '../../contract/native-type-table.js';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { type Piece, type Rejections, symbolFor } from '../../shim/piece.js';
import type { Target } from '../../target/target.js';
import type { CppLibrary, Declaration } from '../model/model.js';
import { ClassTable } from './class-table.js';
import type { Marshaller } from './marshaller.js';

/** A function of the shim, before it has a symbol. */
export interface ShimFunction {
  /**
   * The declaration that the function serves. Its symbol is made from this and `detail`, which
   * together must be unique.
   */
  readonly name: string;
  readonly detail?: string;
  readonly result: string;
  readonly parameters: readonly string[];
  readonly body: readonly string[];
  /** Declarations that must come before the function. */
  readonly preamble?: string;
  readonly sharesState?: boolean;
  /** The function runs none of the library's code, so it needs no `catch`. */
  readonly cannotThrow?: boolean;
}

/** Collects the parts of the contract and the pieces of the shim while a library is lowered. */
export class BindingBuilder {
  readonly types: NativeTypeTable;
  readonly members: Member[] = [];
  readonly constants: Constant[] = [];
  readonly skipped: Skipped[];
  readonly aliases: Alias[] = [];
  readonly textBuffers = new Set<Parameter>();
  readonly attributes: Attributes = { functions: new Map(), fields: new Map() };
  readonly classes: ClassTable;
  readonly #rejected: Rejections;
  readonly #pieces = new Map<string, Piece>();
  readonly #marshallers = new Map<string, Marshaller | undefined>();

  constructor(
    readonly library: CppLibrary,
    rejected: Rejections,
    target: Target,
  ) {
    this.types = new NativeTypeTable(target);
    this.#rejected = rejected;
    this.skipped = [...library.skipped];
    this.classes = new ClassTable(library, this.types);
  }

  get pieces(): Piece[] {
    return [...this.#pieces.values()];
  }

  addPiece(piece: Piece): void {
    this.#pieces.set(piece.symbol, piece);
  }

  /**
   * Caches a marshaller by key, so that the class that it adds to the contract is added only once.
   */
  once<T extends Marshaller | undefined>(key: string, make: () => T): T {
    if (!this.#marshallers.has(key)) this.#marshallers.set(key, make());
    return this.#marshallers.get(key) as T;
  }

  /**
   * Adds a function to the shim, and returns its symbol. Throws an `UnbindableError` if an earlier
   * pass of the build rejected it.
   */
  export(shim: ShimFunction): string {
    const symbol = symbolFor(shim.name, shim.detail);
    const reason = this.#rejected.get(symbol);
    if (reason !== undefined) throw new UnbindableError(reason);
    const head = `OUTRIGGER_EXPORT ${shim.result} ${symbol}(${shim.parameters.join(', ')})`;
    const body = shim.body.map((line) => `  ${line}\n`).join('');
    const code = shim.cannotThrow
      ? `${head} {\n${body}}`
      : `${head} try {\n${body}} catch (...) {\n  return outrigger::fail<${shim.result}>();\n}`;
    this.addPiece({ symbol, code: shim.preamble ? `${shim.preamble}\n${code}` : code, sharesState: shim.sharesState });
    return symbol;
  }

  /** Adds a member to the contract, and returns its index. */
  addMember(member: DeepPartial<Member>): number {
    return this.members.push(Member.fromPartial(member)) - 1;
  }

  /** The `owner` and `scope` that the contract gives to a declaration. */
  placeOf(declaration: Declaration): { owner: number; scope: string[] } {
    const owner = declaration.owner === undefined ? undefined : this.classes.all.get(declaration.owner);
    return owner ? { owner: owner.index, scope: [] } : { owner: 0, scope: this.classes.scopeOf(declaration) };
  }

  /**
   * Runs `bind`, and returns undefined if that throws an `UnbindableError`. The failure is listed
   * as skipped under `name`, or not at all if there is no name.
   */
  attempt<T>(name: string | undefined, bind: () => T): T | undefined {
    let bound: T | undefined;
    const reason = this.failureOf(() => {
      bound = bind();
    });
    if (name !== undefined && reason !== undefined) this.skipped.push({ name, reason });
    return bound;
  }

  /** Runs `bind`, and returns the message of the `UnbindableError` that it throws, if any. */
  failureOf(bind: () => void): string | undefined {
    try {
      bind();
      return undefined;
    } catch (error) {
      if (error instanceof UnbindableError) return error.message;
      throw error;
    }
  }
}

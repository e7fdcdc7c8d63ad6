import { type Alias, type Constant, type DeepPartial, Member, type Parameter, type Skipped } from '#client';
import { TypeTable } from '../../contract/type-table.js';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { type Piece, type Rejections, symbolFor } from '../../shim/piece.js';
import type { CppLibrary, Declaration } from '../model/model.js';
import { ClassTable } from './class-table.js';
import type { Marshaller } from './marshaller.js';

/** A function of the shim, before it has a symbol. */
export interface ShimFunction {
  /** The declaration that it serves, which its symbol is made from. With `detail`, it is unique. */
  readonly name: string;
  readonly detail?: string;
  readonly result: string;
  readonly parameters: readonly string[];
  readonly body: readonly string[];
  /** Declarations that it needs. */
  readonly preamble?: string;
  readonly sharesState?: boolean;
  /** It runs none of the library's code, so it needs no handler. */
  readonly cannotThrow?: boolean;
}

/** The contract's parts and the shim's, as they are made. */
export class BindingBuilder {
  readonly types = new TypeTable();
  readonly members: Member[] = [];
  readonly constants: Constant[] = [];
  readonly skipped: Skipped[];
  readonly aliases: Alias[] = [];
  readonly textBuffers = new Set<Parameter>();
  readonly classes: ClassTable;
  readonly #rejected: Rejections;
  readonly #pieces = new Map<string, Piece>();
  readonly #marshallers = new Map<string, Marshaller | undefined>();

  constructor(
    readonly library: CppLibrary,
    rejected: Rejections,
  ) {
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

  /** Makes a crossing that adds a class to the contract only once. */
  once<T extends Marshaller | undefined>(key: string, make: () => T): T {
    if (!this.#marshallers.has(key)) this.#marshallers.set(key, make());
    return this.#marshallers.get(key) as T;
  }

  /** Adds a function to the shim, and gives its symbol. It is `UnbindableError` if an earlier build rejected it. */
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

  addMember(member: DeepPartial<Member>): number {
    return this.members.push(Member.fromPartial(member)) - 1;
  }

  /** The fields of a member or a constant that say where it is. */
  placeOf(declaration: Declaration): { owner: number; scope: string[] } {
    const owner = declaration.owner === undefined ? undefined : this.classes.all.get(declaration.owner);
    return owner ? { owner: owner.index, scope: [] } : { owner: 0, scope: this.classes.scopeOf(declaration) };
  }

  /** Lists what `bind` finds unbindable under `name`, or nowhere if that is not one of the library's declarations. */
  attempt<T>(name: string | undefined, bind: () => T): T | undefined {
    let bound: T | undefined;
    const reason = this.failureOf(() => {
      bound = bind();
    });
    if (name !== undefined && reason !== undefined) this.skipped.push({ name, reason });
    return bound;
  }

  /** Why `bind` finds something unbindable, if it does. */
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

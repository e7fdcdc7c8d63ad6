import type { Cursor } from '../clang/cursor.js';
import { CursorKind } from '../clang/kinds.js';
import type { TranslationUnit } from '../clang/translation-unit.js';
import type { FunctionAttributes } from '../contract/attributes.js';
import { argumentsAt, codeOf } from '../sal/source-text.js';
import { type Attribute, AttributeText } from './attribute-text.js';

const COUNTS = /^(counted|sized)_by(_or_null)?$/;

/** Reads the attributes `access`, `malloc`, `nonnull`, `counted_by` and `lifetimebound`. */
export class AttributeReader {
  readonly #text = new AttributeText();
  readonly #code = new Map<string, string>();

  constructor(private readonly unit: TranslationUnit) {
    for (const path of unit.includedFiles()) this.#text.addHeader(unit.content(path).toString('latin1'));
  }

  /** What the declarations of one function say between them. Undefined if they say nothing. */
  ofFunction(declarations: readonly Cursor[]): FunctionAttributes | undefined {
    const all = declarations.flatMap((declaration) => this.#ofDeclaration(declaration) ?? []);
    if (all.length === 0) return undefined;
    return {
      lengths: all.flatMap(({ lengths }) => lengths),
      nonNull: all.flatMap(({ nonNull }) => nonNull),
      allocates: all.some(({ allocates }) => allocates),
      deallocators: [...new Set(all.flatMap(({ deallocators }) => deallocators))],
      lifetimeBound: all.flatMap(({ lifetimeBound }) => lifetimeBound),
    };
  }

  /** The name of the field that counts this one's elements, if an attribute gives one. */
  counterOf(field: Cursor): string | undefined {
    const text = this.#textOf(field);
    const found = text && this.#text.find(`${text.before} ${text.after}`).find(({ name }) => COUNTS.test(name));
    return found && countsElements(found, field) ? found.args[0] : undefined;
  }

  #ofDeclaration(declaration: Cursor): FunctionAttributes | undefined {
    const text = this.#textOf(declaration);
    const opening = text && /^\s*\)?\s*\(/.exec(text.after);
    if (!text || !opening) return undefined;
    const { parameters } = declaration;
    const { args, end } = argumentsAt(text.after, opening[0].length);
    const own = this.#text.find(`${text.before.replace(/\b_Nonnull\b/g, '')} ${text.after.slice(end)}`);
    const ofParameters = parameters.map((_, index) => this.#text.find(args[index] ?? ''));
    const having = (name: string) => [...parameters.keys()].filter((at) => named(ofParameters[at], name).length > 0);

    // Attributes count from 1, and a method's first parameter is `this`.
    const hasThis = declaration.kind !== CursorKind.Function && !declaration.isStatic;
    const indexOf = (position: string | undefined) => Number(position) - (hasThis ? 2 : 1);
    const accessed = named(own, 'access').map(({ args }) => ({ pointer: indexOf(args[1]), length: indexOf(args[2]) }));
    const counted = parameters.flatMap((parameter, pointer) => {
      const found = ofParameters[pointer]?.find((each) => COUNTS.test(each.name) && countsElements(each, parameter));
      return found ? { pointer, length: parameters.findIndex(({ name }) => name === found.args[0]) } : [];
    });
    const listed = named(own, 'nonnull').flatMap(({ args }) =>
      args.length > 0 ? args.map(indexOf) : [...parameters.keys()],
    );
    const allocators = named(own, 'malloc');
    return {
      lengths: [...accessed, ...counted].filter(({ pointer, length }) => pointer >= 0 && length >= 0),
      nonNull: [...listed, ...having('nonnull')],
      allocates: allocators.length > 0,
      deallocators: allocators.flatMap(({ args: [name] }) => name?.replace(/^__builtin_/, '') ?? []),
      lifetimeBound: having('lifetimebound'),
    };
  }

  /** A declaration's text before its name and after it. Undefined if that holds no attribute. */
  #textOf({ name, writtenAt: { file, offset } }: Cursor): { before: string; after: string } | undefined {
    if (!file || !name) return undefined;
    const code = this.#code.get(file) ?? codeOf(this.unit.content(file));
    this.#code.set(file, code);
    // A declaration that comes from the body of a macro is not in the text at its location.
    if (!code.startsWith(name, offset)) return undefined;
    let [start, end] = [offset, offset];
    while (start > 0 && !';{}'.includes(code.charAt(start - 1))) start--;
    while (end < code.length && !';{}'.includes(code.charAt(end))) end++;
    const [before, after] = [code.slice(start, offset), code.slice(offset + name.length, end)];
    // With a comma before the name, the text also holds other declarators and their attributes.
    const isAlone = !/,[^)>\]]*$/.test(before);
    return isAlone && this.#text.mayHold(`${before} ${after}`) ? { before, after } : undefined;
  }
}

function named(attributes: readonly Attribute[] | undefined, name: string): Attribute[] {
  return (attributes ?? []).filter((attribute) => attribute.name === name);
}

/** `sized_by` counts bytes, which are the elements only of `void` and of characters. */
function countsElements({ name }: Attribute, { type }: Cursor): boolean {
  return name.startsWith('counted') || (type.canonical.pointee.size ?? 1) <= 1;
}

import { type ClassType, groupBy, Member, MemberKind, Primitive, Storage } from '#client';
import type { Draft } from '../contract/draft.js';
import { pathOfType, qualifiedName } from '../contract/qualified-name.js';
import type { Exports } from '../libraries/exports.js';
import { didYouMean } from '../names/did-you-mean.js';
import { matcher } from '../names/pattern.js';
import { HintMismatch } from './hint-tracker.js';

/**
 * Finds the members, constants and types that hints name. Each failure throws a `HintMismatch` that
 * suggests the nearest name.
 */
export class Lookup {
  readonly draft: Draft;
  readonly exports: Exports;
  #members = new Map<string, Member[]>();
  #indexed = 0;

  constructor(draft: Draft, exports: Exports) {
    this.draft = draft;
    this.exports = exports;
  }

  /** The functions, methods and constructors that a name or a pattern matches. */
  functions(pattern: string): Member[] {
    return this.#matching(
      pattern,
      'function',
      ({ kind }) => kind === MemberKind.UNSPECIFIED || kind === MemberKind.CONSTRUCTOR,
    );
  }

  variables(pattern: string): Member[] {
    return this.#matching(
      pattern,
      'variable',
      ({ kind }) => kind === MemberKind.VARIABLE || kind === MemberKind.PROPERTY,
    );
  }

  /**
   * The index of the first overload of a function for which `fits` holds. `needs` describes that
   * condition for the error message.
   */
  callee(name: string, needs: string, fits: (member: Member) => boolean): number {
    // A virtual method is also listed without a symbol, for implementations to supply.
    const member = this.functions(name).find((each) => each.symbol !== '' && fits(each));
    if (!member) throw new HintMismatch(`${name} cannot be used here: it must ${needs}.`);
    return this.draft.members.indexOf(member);
  }

  /**
   * The index of a function that takes one pointer. If the libraries export it and the headers do
   * not declare it, as is usual for `free`, a hidden member is added.
   */
  deallocator(name: string): number {
    const { members, types } = this.draft;
    if (this.#byName.get(name)?.every(({ kind }) => kind === MemberKind.VARIABLE)) {
      throw new HintMismatch(`${name} is a variable. To call it, add \`macros: { ${name}: { params: ['void *'] } }\`.`);
    }
    const undeclared = this.#byName.has(name) || this.#reasonFor(name) ? undefined : this.exports.findByName(name);
    if (undeclared) {
      const { symbol, decoration, isData } = undeclared;
      if (isData || (decoration?.argumentBytes ?? types.target.pointerSize) !== types.target.pointerSize) {
        throw new HintMismatch(`${name} cannot be used here: its export, ${symbol}, does not take one pointer.`);
      }
      const parameters = [{ type: types.add({ $case: 'pointer', value: {} }) }];
      const signature = { parameters, convention: decoration?.convention };
      members.push(Member.fromPartial({ name, symbol, hidden: true, signature }));
    }
    const unreachable = name === 'free' && !this.#byName.has(name) && this.exports.explainUnreachableRuntime();
    if (unreachable) {
      throw new HintMismatch(
        `free cannot be called, because ${unreachable}. Name the function that the DLL exports to free its memory.`,
      );
    }
    return this.callee(name, 'take one pointer and nothing else', (member) => {
      const [first, ...others] = member.signature?.parameters.filter(({ role }) => !role) ?? [];
      if (member.instance) return !first;
      return first !== undefined && others.length === 0 && ['pointer', 'text'].includes(types.at(first.type).$case);
    });
  }

  /** The value of an integer in a hint, which may be given as the name of a constant. */
  integer(value: number | bigint | string): bigint {
    if (typeof value !== 'string') return BigInt.asIntN(64, BigInt(value));
    const { constants, types } = this.draft;
    const names = constants.map((constant) => qualifiedName(types, constant));
    const found = constants[names.indexOf(value)]?.value;
    if (!found) {
      throw new HintMismatch(`there is no constant '${value}'.${didYouMean(value, names)}`);
    }
    const isInteger = found.$case === 'number' ? Number.isInteger(found.value) : found.$case !== 'text';
    if (!isInteger) throw new HintMismatch(`the constant ${value} is not an integer.`);
    return BigInt.asIntN(64, BigInt(found.value));
  }

  /** Parses a type as C spells it: a name, perhaps with `const` and stars. */
  type(spelling: string): number {
    const { types } = this.draft;
    const stars = spelling.split('*').length - 1;
    const name = spelling
      .replace(/\b(const|struct|union|enum|class)\b|\*/g, '')
      .trim()
      .replace(/\s+/g, ' ');
    const named = this.#typeNames();
    let type = name === 'char' && stars === 0 ? types.primitive(Primitive.INT8) : named.get(name);
    if (type === undefined) {
      throw new HintMismatch(`there is no type '${name}'.${didYouMean(name, named.keys())}`);
    }
    const constant = /\bconst\b/.test(spelling.split('*')[0] ?? '');
    const unitSize = { char: 1, char16_t: 2, char32_t: 4, wchar_t: types.target.wcharSize }[name];
    for (let depth = 1; depth <= stars; depth++) {
      const isText = depth === 1 && unitSize && (constant || stars > 1);
      type = isText
        ? types.add({ $case: 'text', value: { unitSize, storage: Storage.POINTER } })
        : types.add({ $case: 'pointer', value: { target: type, constant: constant && depth === 1 } });
    }
    return type;
  }

  /**
   * The classes that a name or a pattern matches, by index. The name of a pointer to a class stands
   * for that class.
   */
  classes(pattern: string): Map<number, ClassType> {
    const { types } = this.draft;
    const all = [...this.#typeNames()].flatMap(([name, type]) => {
      const outer = types.at(type);
      let index = type;
      if (outer.$case === 'pointer') index = outer.value.target;
      if (outer.$case === 'sequence') index = outer.value.element;
      const kind = types.at(index);
      return kind.$case === 'classType' && !name.endsWith('*') ? [{ name, index, value: kind.value }] : [];
    });
    const matches = matcher([pattern.replace(/^(struct|union|class) /, '')]);
    const found = all.filter(({ name }) => matches(name));
    if (found.length > 0) return new Map(found.map(({ index, value }) => [index, value]));
    if (this.#typeNames().has(pattern)) {
      throw new HintMismatch(`${pattern} is not a struct, a class or a pointer to one.`);
    }
    const known = all.map(({ name }) => name);
    throw new HintMismatch(`there is no such type.${didYouMean(pattern, known)}`);
  }

  nameOf(member: Member): string {
    return qualifiedName(this.draft.types, member);
  }

  /** The members by qualified name. The index is rebuilt whenever members have been added. */
  get #byName(): Map<string, Member[]> {
    const { members } = this.draft;
    if (this.#indexed !== members.length) {
      this.#members = groupBy(members, (member) => this.nameOf(member));
    }
    this.#indexed = members.length;
    return this.#members;
  }

  #matching(pattern: string, what: string, isWanted: (member: Member) => boolean): Member[] {
    // `Class::Class` is how C++ names a constructor.
    const matches = matcher([pattern, pattern.replace(/\b(\w+)::\1$/, '$1::new')]);
    const found = [...this.#byName].flatMap(([name, members]) => (matches(name) ? members.filter(isWanted) : []));
    if (found.length > 0) return found;
    const reason = this.#reasonFor(pattern);
    if (reason) throw new HintMismatch(`${pattern} is not bound, because ${reason}.`);
    const known = [...this.#byName].filter(([, members]) => members.some(isWanted)).map(([name]) => name);
    throw new HintMismatch(`no ${what} that is bound matches '${pattern}'.${didYouMean(pattern, known)}`);
  }

  /** Why a declaration was skipped, if it was. */
  #reasonFor(name: string): string | undefined {
    return this.draft.skipped.find((skipped) => skipped.name === name)?.reason;
  }

  #typeNames(): Map<string, number> {
    const { types, aliases } = this.draft;
    const paths = types.types.map((_, index): [string, number] => [pathOfType(types, index).join('::'), index]);
    return new Map([
      ...paths.filter(([name]) => name),
      ...aliases.map(({ name, type }): [string, number] => [name, type]),
    ]);
  }
}

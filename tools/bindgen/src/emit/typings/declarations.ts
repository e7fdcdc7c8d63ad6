import { type ClassType, type EnumType, groupBy, MemberKind, safeName } from '#client';
import { block, docComment, joinWithBlankLines, propertyKey, quote } from '../javascript/syntax.js';
import { implementationBody } from './implementations.js';
import type { Ancestor, Inheritance } from './inheritance.js';
import { instanceMemberGroups, isMethod } from './member-groups.js';
import { declareMemberGroup } from './members.js';
import { ObjectBody } from './object-body.js';
import { type TypeWriter, type Union, unionText, when } from './type-writer.js';
import { siteIn, typeArgumentList, type UseSite } from './use-site.js';
import { runtimeType } from './vocabulary.js';

/** Declares every class and enumeration of the contract, in its namespace. */
export function declareTypes(writer: TypeWriter, inheritance: Inheritance): string[] {
  const declared = writer.catalog.contract.types.flatMap(({ kind }, type) => {
    if (kind?.$case === 'classType') {
      return { type, groups: new ClassDeclaration(writer, inheritance, type, kind.value).groups() };
    }
    return kind?.$case === 'enumeration' && kind.value.name
      ? { type, groups: [enumeration(writer, type, kind.value)] }
      : [];
  });
  const byNamespace = groupBy(declared, ({ type }) => writer.names.of(type).namespace.join('.'));
  return joinWithBlankLines(
    [...byNamespace].map(([namespace, types]) => {
      const lines = joinWithBlankLines(types.flatMap(({ groups }) => groups));
      return namespace ? block(`export declare namespace ${namespace} {`, lines) : lines;
    }),
  );
}

/**
 * A string that tells a type from every other, those of other bindings included. TypeScript
 * compares types by structure, so each carries one. A binding's two modules share their
 * enumerations, but not their handles.
 */
function brandOf({ catalog, names, style }: TypeWriter, type: number): string {
  const { namespace, name } = names.of(type);
  const suffix = style === 'sync' && catalog.classOf(type) ? '/sync' : '';
  return quote(`${catalog.contract.name}${suffix}:${[...namespace, name].join('.')}`);
}

function enumeration(writer: TypeWriter, type: number, { doc, underlying }: EnumType): string[] {
  const number = unionText(writer.resultType(underlying, siteIn([])));
  const args = [brandOf(writer, type), ...when(number !== 'number', number)];
  return [...docComment(doc), `export type ${writer.names.of(type).name} = $.Enum${typeArgumentList(args)};`];
}

/**
 * Writes the declarations of one class: its plain data, its handle, and the other variants that
 * apply to it.
 */
class ClassDeclaration {
  readonly #name: string;
  readonly #site: UseSite;
  readonly #parameters: string;
  readonly #lineage: readonly Ancestor[];

  constructor(
    private readonly writer: TypeWriter,
    private readonly inheritance: Inheritance,
    private readonly type: number,
    private readonly described: ClassType,
  ) {
    const { namespace, name } = writer.names.of(type);
    this.#name = name;
    this.#site = siteIn(namespace, writer.names.variables(described.typeParameters));
    this.#parameters = typeArgumentList(this.#site.variables);
    this.#lineage = inheritance.lineage(type, this.#site);
  }

  /** The class's declarations, each as a group of lines. */
  groups(): string[][] {
    const { writer, described } = this;
    const { plain, literal, implementable, snapshot } = described;
    const doc = docComment(described.doc);
    // A plain .NET struct is only ever copied, so it has no handle.
    const hasHandle = !plain || writer.native;
    const handleDoc = plain ? [] : doc;
    // The same plain object may be given to a member that returns a task, and to one that does not.
    const initSite = { ...this.#site, asynchronous: true };
    const initType = (type: number) => writer.argumentType(type, initSite);
    const implementation = implementable && implementationBody(writer, implementable, this.#lineage);
    return [
      plain ? [...doc, ...this.#interface('', this.#fields('', writer.resultType))] : [],
      plain || literal ? this.#interface('$Init', this.#fields('?', initType), ' extends $.Plain') : [],
      ...(hasHandle ? [[...handleDoc, this.#handle()], ...this.#members()] : []),
      snapshot && !plain ? this.#interface('$Snapshot', this.#snapshot()) : [],
      implementation ? this.#interface('$Implementation', implementation, ' extends $.Plain') : [],
    ];
  }

  #interface(variant: string, lines: readonly string[], heritage = ''): string[] {
    return block(`export interface ${this.#name}${variant}${this.#parameters}${heritage} {`, lines);
  }

  #fields(modifier: string, form: (type: number, site: UseSite) => Union): string[] {
    const body = new ObjectBody();
    for (const { name, type, doc } of this.described.fields) {
      const key = safeName(name);
      body.add(key, [...docComment(doc), `${propertyKey(key)}${modifier}: ${unionText(form(type, this.#site))};`]);
    }
    return body.lines();
  }

  /** Lists the readable properties, which a subscription's item holds as plain data. */
  #snapshot(): string[] {
    const body = new ObjectBody();
    for (const { type, site } of this.#lineage) {
      for (const [name, { values }] of this.inheritance.declaredBy(type)) {
        const member = values.find(({ kind, writeOnly }) => kind === MemberKind.PROPERTY && !writeOnly);
        if (!member) continue;
        const value = unionText(this.writer.resultType(member.signature?.result ?? 0, site));
        body.add(name, [...docComment(member.doc), `${propertyKey(name)}: ${value};`]);
      }
    }
    return body.lines();
  }

  /** Declares the handle as the intersection of the members of the class and of its bases. */
  #handle(): string {
    const { catalog, native } = this.writer;
    const parts = this.#lineage.flatMap((ancestor) => this.#partsOf(ancestor));
    const element = this.#element();
    const all = [
      ...parts,
      ...(element ? [`${this.#iterable()}<${unionText(element)}>`] : []),
      ...when(
        this.#lineage.some(({ type }) => catalog.classOf(type)?.stream),
        '$.StreamHandle',
      ),
      native ? `${runtimeType(this.writer, 'NativeObject')}<$Types>` : runtimeType(this.writer, 'DotnetObject'),
    ];
    return `export type ${this.#name}${this.described.plain ? '$Handle' : ''}${this.#parameters} = ${all.join(' & ')};`;
  }

  /** Which loops can read the class. One that is only an `IAsyncEnumerable` always takes `for await`. */
  #iterable(): string {
    const { catalog, names, style } = this.writer;
    const inherits = (name: string) =>
      this.#lineage.some(({ type }) => catalog.classOf(type)?.symbol.startsWith(`${name},`));
    const isOnlyAsync =
      inherits('System.Collections.Generic.IAsyncEnumerable`1') && !inherits('System.Collections.IEnumerable');
    return style === 'async' || isOnlyAsync ? names.global('AsyncIterable') : '$.SyncIterable';
  }

  /** What a loop yields: a .NET collection's element, or that of a C++ range's `$items`. */
  #element(): Union | undefined {
    const { writer, inheritance } = this;
    for (const { type, site } of this.#lineage) {
      const range = inheritance.declaredBy(type).get('$items')?.overloads[0]?.member.signature?.result;
      const items = writer.catalog.kind(range ?? 0);
      const element = items.$case === 'sequence' ? items.value.element : writer.catalog.classOf(type)?.element;
      if (element) return writer.resultType(element, site);
    }
    return undefined;
  }

  /**
   * The types that one ancestor adds to the handle's intersection. An ancestor with no members adds
   * only its brand.
   */
  #partsOf({ type, args }: Ancestor): string[] {
    const { writer, inheritance } = this;
    const hasMembers = inheritance.declaredBy(type).size > 0 && (writer.native || !writer.catalog.classOf(type)?.plain);
    if (!hasMembers) return [this.#brand(type, args)];
    const members = `${writer.names.reference(type, this.#site.namespace)}$Members`;
    const separateNames = inheritance
      .separateNames(type)
      .flatMap((name, index) => when(!inheritance.hides(this.type, type, name), `$${index + 1}`));
    return ['', ...separateNames].map((suffix) => members + suffix + args);
  }

  #brand(type: number, args: string): string {
    return `$.Is${typeArgumentList([brandOf(this.writer, type), ...when(args, `[${args.slice(1, -1)}]`)])}`;
  }

  /**
   * Declares the `$Members` interface, and a numbered interface for each name that a derived class
   * hides.
   */
  #members(): string[][] {
    const { writer, inheritance, type } = this;
    const memberGroups = instanceMemberGroups(writer.catalog, type, this.#site);
    if (memberGroups.size === 0) return [];
    const bases = this.#lineage.slice(1).map((base) => instanceMemberGroups(writer.catalog, base.type, base.site));
    const separateNames = inheritance.separateNames(type);
    const [main, ...others] = [new ObjectBody(), ...separateNames.map(() => new ObjectBody())];
    for (const [name, memberGroup] of memberGroups) {
      const inherited = bases
        .flatMap((base) => base.get(name) ?? [])
        .flatMap((found) => (isMethod(found) ? found.overloads : []));
      declareMemberGroup(writer, others[separateNames.indexOf(name)] ?? main, name, memberGroup, this.#site, inherited);
    }
    return [
      this.#interface('$Members', main.lines(), ` extends ${this.#brand(type, this.#parameters)}`),
      ...others.map((body, index) => this.#interface(`$Members$${index + 1}`, body.lines())),
    ];
  }
}

import { type Constant, type Member, MemberKind, safeName } from '#client';
import { block, docComment, propertyKey } from '../syntax.js';
import { declareConstant } from './constants.js';
import { Body, declareSlot, instantiator } from './members.js';
import { pointerTo } from './named-types.js';
import { type Site, siteIn } from './site.js';
import { slotsOf } from './slots.js';
import { joined, type Writer, when } from './writer.js';

/** The client, a namespace, a class or an enumeration, with what is reached through it. */
class Scope {
  readonly children = new Map<string, Scope>();
  readonly members: Member[] = [];
  readonly constants: Constant[] = [];
  type?: number;

  at(path: readonly string[]): Scope {
    return path.map(safeName).reduce((scope: Scope, name) => {
      const child = scope.children.get(name) ?? new Scope();
      scope.children.set(name, child);
      return child;
    }, this);
  }
}

const root = siteIn([]);

/** The lines of `$Library`: what the client offers of the library, nested by namespace and class. */
export function libraryBody(writer: Writer): string[] {
  const { catalog } = writer;
  const { types, members, constants } = catalog.contract;
  const client = new Scope();
  types.forEach((_, type) => {
    if (isNamed(writer, type)) client.at(catalog.pathOfType(type)).type ??= type;
  });
  for (const member of members) {
    if (!member.hidden && !member.instance) client.at(catalog.pathOf(member).slice(0, -1)).members.push(member);
  }
  for (const constant of constants) client.at(catalog.pathOf(constant).slice(0, -1)).constants.push(constant);
  return bodyOf(writer, client);
}

/** The lines of `$Types`: the names by which a caller asks for a type. */
export function typeTableBody(writer: Writer): string[] {
  const body = new Body();
  for (const { name, type } of writer.catalog.contract.aliases) {
    body.add(name, [`${propertyKey(name)}: ${standsFor(writer, type, root)};`]);
  }
  return body.lines();
}

/** What a type argument means: natively the pointer that `$alloc` gives, and in .NET the type itself. */
function standsFor(writer: Writer, type: number, site: Site): string {
  return writer.native ? pointerTo(writer, type, site) : joined(writer.argument(type, site));
}

function isNamed({ catalog }: Writer, type: number): boolean {
  return catalog.kind(type).$case !== 'instance' && Boolean(catalog.pathOfType(type).at(-1));
}

function isGeneric({ catalog }: Writer, type: number): boolean {
  return Boolean(catalog.classOf(type)?.typeParameters.length);
}

function bodyOf(writer: Writer, scope: Scope): string[] {
  const body = new Body();
  if (scope.type !== undefined && isGeneric(writer, scope.type)) body.add('$of', generic(writer, scope, scope.type));
  else addMembers(writer, body, scope, root);
  for (const constant of scope.constants) {
    const name = safeName(constant.name);
    body.add(name, declareConstant(writer, `readonly ${propertyKey(name)}`, constant));
  }
  for (const [name, child] of scope.children) {
    const lines = bodyOf(writer, child);
    const { type } = child;
    // A C struct that offers nothing is still named in `$Types`, which keeps the client's completions to the point.
    if (lines.length === 0 && (writer.native || type === undefined)) continue;
    const hasMembers = type === undefined || !isGeneric(writer, type);
    const traits = [
      ...(type !== undefined && hasMembers ? [`$.TypeObject<${standsFor(writer, type, root)}>`] : []),
      ...when(hasMembers && hasProperties(child), '$.Properties'),
    ];
    const kind = type === undefined ? undefined : writer.catalog.kind(type);
    const doc = kind?.$case === 'classType' || kind?.$case === 'enumeration' ? docComment(kind.value.doc) : [];
    body.add(name, [...doc, ...objectType(`readonly ${propertyKey(name)}: `, traits, lines)]);
  }
  return body.lines();
}

/** The statics of a generic class are reached through `$of`. */
function generic(writer: Writer, scope: Scope, type: number): string[] {
  const { start, args, variables } = instantiator(writer, writer.catalog.classOf(type)?.typeParameters ?? [], root);
  const body = new Body();
  addMembers(writer, body, scope, { ...root, classArguments: args, variables });
  const self = `${writer.names.reference(type, [])}<${args.join(', ')}>`;
  return objectType(start, [`$.TypeObject<${self}>`, ...when(hasProperties(scope), '$.Properties')], body.lines());
}

function addMembers(writer: Writer, body: Body, scope: Scope, site: Site): void {
  for (const [name, slot] of slotsOf(scope.members, site)) declareSlot(writer, body, name, slot, site);
}

function hasProperties({ members }: Scope): boolean {
  return members.some(({ kind }) => kind === MemberKind.PROPERTY || kind === MemberKind.VARIABLE);
}

function objectType(start: string, traits: readonly string[], lines: readonly string[]): string[] {
  if (lines.length === 0) return [`${start}${traits.join(' & ')};`];
  return block(start + [...traits, '{'].join(' & '), lines, '};');
}

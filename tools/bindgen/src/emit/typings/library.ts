import { type Constant, type Member, MemberKind, safeName } from '#client';
import { block, docComment, propertyKey, quote } from '../javascript/syntax.js';
import { declareConstant } from './constants.js';
import type { Inheritance } from './inheritance.js';
import { groupMembers, isMethod, type MemberGroup } from './member-groups.js';
import { declareMemberGroup, instantiator } from './members.js';
import { pointerTo } from './named-types.js';
import { ObjectBody } from './object-body.js';
import { type TypeWriter, unionText, when } from './type-writer.js';
import { siteIn, type UseSite } from './use-site.js';
import { runtimeType } from './vocabulary.js';

/**
 * A node in the tree of names that the client offers: the client itself, a namespace, a class or an
 * enumeration. `members` and `constants` hold only those that no type owns.
 */
class Scope {
  readonly children = new Map<string, Scope>();
  readonly members: Member[] = [];
  readonly constants: Constant[] = [];
  /** The classes that typedefs in this scope stand for, by the typedef's name. */
  readonly synonyms = new Map<string, number>();
  type = 0;

  at(path: readonly string[]): Scope {
    return path.map(safeName).reduce((scope: Scope, name) => {
      const child = scope.children.get(name) ?? new Scope();
      scope.children.set(name, child);
      return child;
    }, this);
  }
}

const root = siteIn([]);

/**
 * Writes the functions, static members and constants that a client offers, nested by namespace and
 * class.
 */
export class LibraryWriter {
  constructor(
    private readonly writer: TypeWriter,
    private readonly inheritance: Inheritance,
  ) {}

  body(): string[] {
    const { catalog } = this.writer;
    const client = new Scope();
    catalog.contract.types.forEach(({ kind }, type) => {
      const path = kind?.$case === 'instance' ? [] : catalog.pathOfType(type);
      if (path.at(-1)) client.at(path).type = type;
    });
    for (const { path, type } of catalog.synonyms()) {
      client.at(path.slice(0, -1)).synonyms.set(safeName(path.at(-1) ?? ''), type);
    }
    for (const { member } of catalog.membersOf(0)) client.at(member.scope).members.push(member);
    for (const constant of catalog.constantsOf(0)) {
      client.at(constant.scope).constants.push(constant);
    }
    return this.#contents(client, this.#statics(client, root).body);
  }

  /**
   * Adds a scope's constants and nested scopes to its members. A member wins any clash, as C's
   * function `stat` hides `struct stat`.
   */
  #contents(scope: Scope, body: ObjectBody): string[] {
    const { writer } = this;
    const owned = scope.type
      ? writer.catalog.ancestors(scope.type).flatMap((type) => writer.catalog.constantsOf(type))
      : [];
    for (const constant of [...scope.constants, ...owned]) {
      const name = safeName(constant.name);
      body.add(name, declareConstant(writer, `readonly ${propertyKey(name)}`, constant));
    }
    for (const [name, child] of scope.children) body.add(name, this.#child(name, child));
    for (const [name, type] of scope.synonyms) {
      const keys = writer.catalog.pathOfType(type).map((key) => `[${quote(safeName(key))}]`);
      body.add(name, [`readonly ${propertyKey(name)}: $Members${keys.join('')};`]);
    }
    return body.lines();
  }

  /** Declares a nested namespace, class or enumeration. */
  #child(name: string, scope: Scope): string[] {
    const { writer } = this;
    const { type } = scope;
    const typeParameters = writer.catalog.classOf(type)?.typeParameters ?? [];
    const { body, traits } =
      typeParameters.length > 0 ? this.#generic(scope, typeParameters) : this.#statics(scope, root);
    const lines = this.#contents(scope, body);
    // A C struct that offers nothing is left out, which keeps the client's completions to the
    // point.
    if (lines.length === 0 && (writer.native || !type)) return [];
    if (type && typeParameters.length === 0) {
      traits.unshift(`$.TypeObject<${aliasedType(writer, type)}>`);
    }
    const kind = writer.catalog.kind(type);
    const doc = kind.$case === 'classType' || kind.$case === 'enumeration' ? docComment(kind.value.doc) : [];
    return [...doc, ...objectType(`readonly ${propertyKey(name)}: `, traits, lines)];
  }

  /** Declares `$of`, through which a generic class's static members are reached. */
  #generic(scope: Scope, typeParameters: readonly string[]): { body: ObjectBody; traits: string[] } {
    const { start, args, variables } = instantiator(this.writer, typeParameters, root);
    const statics = this.#statics(scope, { ...root, classArguments: args, variables });
    const self = `$.TypeObject<${this.writer.names.reference(scope.type, [])}<${args.join(', ')}>>`;
    const body = new ObjectBody();
    body.add('$of', objectType(start, [self, ...statics.traits], statics.body.lines()));
    return { body, traits: [] };
  }

  /**
   * Declares a scope's functions and static members. A class also has the static members of its
   * bases, but not their constructors.
   */
  #statics({ type, members }: Scope, site: UseSite): { body: ObjectBody; traits: string[] } {
    const { writer } = this;
    const layers = (type ? this.inheritance.lineage(type, site) : []).map((ancestor) => {
      const declared = writer.catalog.membersOf(ancestor.type).map(({ member }) => member);
      const isStatic = ({ kind, instance }: Member) =>
        kind === MemberKind.CONSTRUCTOR ? ancestor.type === type : !instance;
      return { memberGroups: groupMembers(declared.filter(isStatic), ancestor.site), site: ancestor.site };
    });
    const merged = new Map<string, { memberGroup: MemberGroup; site: UseSite }>();
    for (const layer of [{ memberGroups: groupMembers(members, site), site }, ...layers]) {
      for (const [name, memberGroup] of layer.memberGroups) {
        const nearer = merged.get(name)?.memberGroup;
        if (!nearer) merged.set(name, { memberGroup, site: layer.site });
        else if (isMethod(nearer)) nearer.overloads.push(...memberGroup.overloads);
      }
    }
    const body = new ObjectBody();
    for (const [name, found] of merged) {
      declareMemberGroup(writer, body, name, found.memberGroup, found.site);
    }
    const values = [...merged.values()].flatMap(({ memberGroup }) => memberGroup.values);
    return {
      body,
      traits: when(
        values.some(({ kind }) => kind !== MemberKind.EVENT),
        runtimeType(writer, 'Properties'),
      ),
    };
  }
}

/** The lines of `$Types`: the names by which a caller asks for a type. */
export function typeTableBody(writer: TypeWriter): string[] {
  const body = new ObjectBody();
  for (const { name, type } of writer.catalog.contract.aliases) {
    body.add(name, [`${propertyKey(name)}: ${aliasedType(writer, type)};`]);
  }
  return body.lines();
}

/**
 * What a type's name maps to in `$Types`. For C and C++ it is the pointer that `$alloc` returns,
 * and for .NET the type itself.
 */
function aliasedType(writer: TypeWriter, type: number): string {
  return writer.native
    ? pointerTo(writer, writer.catalog.elementsOf(type).element, root)
    : unionText(writer.typeArgument(type, root));
}

function objectType(start: string, traits: readonly string[], lines: readonly string[]): string[] {
  if (lines.length === 0) return [`${start}${traits.join(' & ')};`];
  return block(start + [...traits, '{'].join(' & '), lines, '};');
}

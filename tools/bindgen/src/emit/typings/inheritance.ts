import { instanceMemberGroups, isMethod, type MemberGroup } from './member-groups.js';
import { type TypeWriter, unionText } from './type-writer.js';
import { siteIn, typeArgumentList, type UseSite } from './use-site.js';

/** A class or one of its bases, with the type arguments that the class gives it. */
export interface Ancestor {
  readonly type: number;
  readonly site: UseSite;
  /** The type arguments as text, such as `<A, B>`, or empty. */
  readonly args: string;
}

/**
 * Works out what each class inherits. A handle's type is the intersection of what its class and
 * each base declare. Unlike `extends`, an intersection is legal whatever a library overrides or
 * inherits twice, and it merges methods into overloads.
 *
 * But a property that a derived class hides must be left out of the intersection. This class finds
 * those properties, so that each can be declared in an interface of its own.
 */
export class Inheritance {
  readonly #memberGroups = new Map<number, Map<string, MemberGroup>>();
  /** By class, and then by ancestor: the names that the class does not inherit. */
  readonly #hidden = new Map<number, Map<number, Set<string>>>();
  /** For each class, the names of its members that some derived class hides. */
  readonly #separateNames = new Map<number, Set<string>>();

  constructor(private readonly writer: TypeWriter) {
    writer.catalog.contract.types.forEach(({ kind }, type) => {
      if (kind?.$case === 'classType') this.#findHidden(type);
    });
  }

  /**
   * Lists a class and all its bases, each before its own bases. A generic base is listed once for
   * each set of type arguments.
   */
  lineage(type: number, site: UseSite): Ancestor[] {
    const { catalog } = this.writer;
    const found = new Map<string, Ancestor>();
    const visit = (definition: number, at: UseSite) => {
      const args = typeArgumentList(
        at.classArguments.map((item) =>
          typeof item === 'string' ? item : unionText(this.writer.typeArgument(item.type, item.site)),
        ),
      );
      if (found.has(definition + args)) return;
      found.set(definition + args, { type: definition, site: at, args });
      for (const base of catalog.classOf(definition)?.bases ?? []) {
        const kind = catalog.kind(base.type);
        const given = kind.$case === 'instance' ? kind.value.arguments : [];
        const classArguments = catalog.classOf(base.type)?.typeParameters.map((_, index) => {
          const argument = given[index];
          return argument === undefined ? 'unknown' : { type: argument, site: at };
        });
        if (classArguments) visit(catalog.definition(base.type), { ...at, classArguments });
      }
    };
    visit(type, site);
    const order = catalog.ancestors(type);
    return [...found.values()].sort((a, b) => order.indexOf(a.type) - order.indexOf(b.type));
  }

  /**
   * The members that a class itself declares, by name. Do not write types from these, because their
   * use site is a placeholder.
   */
  declaredBy(type: number): ReadonlyMap<string, MemberGroup> {
    const memberGroups = this.#memberGroups.get(type) ?? instanceMemberGroups(this.writer.catalog, type, siteIn([]));
    this.#memberGroups.set(type, memberGroups);
    return memberGroups;
  }

  /** The names of a class's members that each need an interface of their own. */
  separateNames(type: number): string[] {
    return [...(this.#separateNames.get(type) ?? [])];
  }

  /** Whether the class `type` hides a member that `ancestor` declares. */
  hides(type: number, ancestor: number, name: string): boolean {
    return this.#hidden.get(type)?.get(ancestor)?.has(name) ?? false;
  }

  #findHidden(type: number): void {
    const nearest = new Map<string, MemberGroup>();
    const hidden = new Map<number, Set<string>>();
    for (const ancestor of this.writer.catalog.ancestors(type)) {
      for (const [name, memberGroup] of this.declaredBy(ancestor)) {
        const winner = nearest.get(name);
        if (!winner) {
          nearest.set(name, memberGroup);
        } else if (!this.#merge(winner, memberGroup)) {
          for (const sets of [hidden, this.#separateNames]) {
            sets.set(ancestor, (sets.get(ancestor) ?? new Set()).add(name));
          }
        }
      }
    }
    this.#hidden.set(type, hidden);
  }

  /**
   * Whether two members of one name can both stay in an intersection. Methods can, and so can a
   * property that is overridden with the same type. A type parameter does not count as the same,
   * because it may mean different types in the two classes.
   */
  #merge(a: MemberGroup, b: MemberGroup): boolean {
    if (isMethod(a) || isMethod(b)) return isMethod(a) && isMethod(b);
    const [left, right] = [a, b].map(({ values, field }) =>
      JSON.stringify([field?.type, values.map(({ kind, signature }) => [kind, signature?.result])]),
    );
    const { catalog } = this.writer;
    const results = a.values.map(({ signature }) => catalog.kind(signature?.result ?? 0).$case);
    return left === right && results.every((kind) => ['primitive', 'text', 'enumeration', 'classType'].includes(kind));
  }
}

import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Catalog, Entry } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import { type Constant, MemberKind } from '../generated/outrigger/v1/contract.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import type { Dispatcher } from '../scheduling/dispatcher.js';
import { isInstance } from '../values/assignable.js';
import { handleOf } from '../values/handle-state.js';
import { requireType, TYPE } from '../values/type-argument.js';
import { call } from './call.js';
import type { CallPlans } from './call-plan.js';
import type { CallStyle } from './call-style.js';
import type { Caller } from './caller.js';
import { createEvent } from './library-event.js';
import { createOfMethod, groupMembers, isGeneric, type MemberGroup, planOverloads } from './member-group.js';
import { Properties } from './properties.js';

/** How the calls made through a scope's objects reach a client. */
export interface ScopeContext {
  /** Chooses the client for a call with these arguments. Only a pool has a choice. */
  route(args: readonly unknown[]): Dispatcher;
  readonly options?: CallOptions;
}

/** What one object of a scope knows. The members themselves are on a shared prototype. */
interface ScopeState {
  readonly context: ScopeContext;
  /** The class that the object stands for, with its generic arguments if they were given. */
  readonly type?: TypeRef;
  /** The members that have been made, if the object cannot be given them as properties. */
  readonly made?: Map<string, unknown>;
}

const SCOPE_STATE = Symbol('outrigger.state');

type ScopeObject = { readonly [SCOPE_STATE]: ScopeState };

/**
 * A level of names that can be reached without a handle: the client itself, a namespace, a class or
 * an enumeration. Scopes form one tree for each binding, and each client makes its own objects from
 * them.
 */
export class Scope {
  readonly #children = new Map<string, Scope>();
  readonly #entries: Entry[] = [];
  readonly #constants: Constant[] = [];
  /** The class or the enumeration that the scope stands for, or 0 for a namespace. */
  #type = 0;
  #prototype?: object;

  private constructor(
    private readonly catalog: Catalog,
    private readonly style: CallStyle,
  ) {}

  /** Builds the tree of a contract's scopes, and returns its root. */
  static rootOf(catalog: Catalog, style: CallStyle): Scope {
    const root = new Scope(catalog, style);
    for (const [index, { kind }] of catalog.contract.types.entries()) {
      if ((kind?.$case === 'classType' || kind?.$case === 'enumeration') && kind.value.name) {
        root.#at(catalog.pathOfType(index)).#type = index;
      }
    }
    for (const { path, type } of catalog.synonyms()) {
      const names = root.#at(path.slice(0, -1)).#children;
      const name = safeName(path.at(-1) ?? '');
      if (!names.has(name)) names.set(name, root.#at(catalog.pathOfType(type)));
    }
    for (const entry of catalog.membersOf(0)) root.#at(entry.member.scope).#entries.push(entry);
    for (const constant of catalog.constantsOf(0)) {
      root.#at(constant.scope).#constants.push(constant);
    }
    return root;
  }

  /**
   * An object for this scope. Its members are made when first used, so a view of a large library is
   * cheap. `extras` are further properties for it.
   */
  create(context: ScopeContext, typeArguments: TypeRef[] = [], extras?: PropertyDescriptorMap): object {
    this.#prototype ??= this.#buildPrototype();
    const type = this.#type ? { type: this.#type, arguments: typeArguments } : undefined;
    const object = Object.create(this.#prototype, {
      [SCOPE_STATE]: { value: { context, type, made: this.style.isSync ? new Map() : undefined } },
      [TYPE]: { value: type },
      ...extras,
    });
    // An assignment to a misspelt variable must fail, and not make a new property.
    return this.style.isSync ? Object.preventExtensions(object) : object;
  }

  /** The scope at this path below this one. It is created if need be. */
  #at(path: readonly string[]): Scope {
    let scope: Scope = this;
    for (const name of path.map(safeName)) {
      const child = scope.#children.get(name) ?? new Scope(this.catalog, this.style);
      scope.#children.set(name, child);
      scope = child;
    }
    return scope;
  }

  /** Builds the prototype with the scope's children, constants, static members and `$` methods. */
  #buildPrototype(): object {
    const { catalog } = this;
    const owners = this.#type ? catalog.ancestors(this.#type) : [];
    const isStatic = ({ member }: Entry): boolean =>
      member.kind === MemberKind.CONSTRUCTOR ? member.owner === this.#type : !member.instance;
    const statics = owners.flatMap((owner) => catalog.membersOf(owner).filter(isStatic));
    const entries = [...this.#entries, ...statics];
    const constants = [...this.#constants, ...owners.flatMap((owner) => catalog.constantsOf(owner))];
    const properties = new Properties(catalog, this.style, entries);
    const descriptors = new Map<string, PropertyDescriptor>();

    // Later definitions win: in C, the function `stat` hides `struct stat`.
    for (const [name, child] of this.#children) {
      // A class that is nested in a generic one has the same generic arguments.
      const inherits = (catalog.classOf(child.#type)?.typeParameters.length ?? 0) > 0;
      descriptors.set(
        name,
        lazyProperty(name, ({ context, type }) => child.create(context, inherits ? type?.arguments : [])),
      );
    }
    for (const { name, value } of constants.reverse()) {
      const plain = value?.$case === 'bigInteger' ? BigInt(value.value) : value?.value;
      descriptors.set(safeName(name), { value: plain, enumerable: true });
    }
    for (const [name, group] of groupMembers(entries)) {
      descriptors.set(name, this.#describe(name, group, properties));
    }
    const defineMethod = (name: string, create: (state: ScopeState) => unknown): void => {
      descriptors.set(name, lazyProperty(name, create));
    };
    defineMethod('$get', (state) => (...names: string[]) => {
      const wanted = names.length > 0 ? names : properties.readableNames;
      return properties.readAll(callerOf(state, []), wanted);
    });
    defineMethod('$set', (state) => (values: unknown) => {
      return properties.writeAll(callerOf(state, [values]), values);
    });
    if (catalog.classOf(this.#type)?.typeParameters.length) {
      defineMethod(
        '$of',
        ({ context }) =>
          (...types: unknown[]) =>
            this.#instantiate(context, types),
      );
    }
    const prototype = this.#type ? classPrototype(catalog) : {};
    for (const [name, descriptor] of descriptors) {
      Object.defineProperty(prototype, name, descriptor);
    }
    return prototype;
  }

  /** The property descriptor for one of the library's functions, variables or events. */
  #describe(name: string, group: MemberGroup, properties: Properties): PropertyDescriptor {
    if (group.kind === 'property') {
      function set(this: ScopeObject, value: unknown): void {
        properties.assign(callerOf(this[SCOPE_STATE], []), name, value);
      }
      return {
        get(this: ScopeObject) {
          return this[SCOPE_STATE] && properties.read(callerOf(this[SCOPE_STATE], []), name);
        },
        set: this.style.isSync ? set : undefined,
      };
    }
    if (group.kind === 'event') {
      return lazyProperty(name, (state) => createEvent(() => callerOf(state, []), group.entries[0]));
    }
    let plans: CallPlans | undefined;
    return lazyProperty(name, (state) => {
      plans ??= planOverloads(this.catalog, group, false);
      const overloads = plans;
      const method = (...args: unknown[]): unknown => call(callerOf(state, args), overloads, args);
      if (!isGeneric(group)) return method;
      return Object.assign(method, {
        $of: createOfMethod(this.catalog, plans, (args) => callerOf(state, args)),
      });
    });
  }

  /** Implements a generic class's `$of`: it returns the class with these type arguments. */
  #instantiate(context: ScopeContext, types: unknown[]): object {
    const member = this.catalog.pathOfType(this.#type).join('.');
    const names = this.catalog.classOf(this.#type)?.typeParameters ?? [];
    if (types.length !== names.length) {
      throw new OutriggerError('invalid_argument', `${member}.$of takes a type for each of ${names.join(', ')}.`, {
        member,
      });
    }
    return this.create(
      context,
      types.map((type) => requireType(this.catalog, type, member)),
    );
  }
}

/** Makes `instanceof` work with a class on its right. */
function classPrototype(catalog: Catalog): ThisType<ScopeObject> {
  return {
    [Symbol.hasInstance](value: unknown): boolean {
      const { type } = this[SCOPE_STATE];
      const state = handleOf(value);
      if (!type || state?.session.client.catalog !== catalog) return false;
      const typeArguments = type.arguments.map((argument) => argument.type);
      return isInstance(catalog, state, type.type, typeArguments);
    },
  };
}

function callerOf({ context, type }: ScopeState, args: readonly unknown[]): Caller {
  return { client: context.route(args), options: context.options, through: type };
}

/** A property that is made on first use, and then kept on the object. */
function lazyProperty(name: string, make: (state: ScopeState) => unknown): PropertyDescriptor {
  return {
    get(this: ScopeObject) {
      const state = this[SCOPE_STATE];
      if (!state) return undefined;
      const known = state.made?.get(name);
      if (known) return known;
      const value = make(state);
      if (state.made) state.made.set(name, value);
      else Object.defineProperty(this, name, { value, configurable: true });
      return value;
    },
  };
}

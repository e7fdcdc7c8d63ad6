import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Dispatcher } from '../client/dispatcher.js';
import type { Catalog, Entry } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import { createEvent } from '../events/library-event.js';
import { type Constant, MemberKind } from '../generated/outrigger/v1/contract.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { isInstance } from '../values/assignable.js';
import { requireType, TYPE } from '../values/type-argument.js';
import { type Caller, call, type Plans } from './call.js';
import { groupMembers, instantiator, isGeneric, type MemberGroup, planOverloads } from './member-group.js';
import { Properties } from './properties.js';

/** What a view of a library makes its calls with. */
export interface Context {
  /** The client for a call with these arguments. */
  route(args: readonly unknown[]): Dispatcher;
  readonly options?: CallOptions;
}

interface Placement {
  readonly context: Context;
  /** The class that the object stands for, with its generic arguments if they were given. */
  readonly type?: TypeRef;
}

const PLACEMENT = Symbol('outrigger.placement');

type ScopeObject = { readonly [PLACEMENT]: Placement };

/** The client, a namespace, a class or an enumeration: what can be reached without a handle. */
export class Scope {
  readonly #children = new Map<string, Scope>();
  readonly #entries: Entry[] = [];
  readonly #constants: Constant[] = [];
  #type = 0;
  #prototype?: object;

  private constructor(private readonly catalog: Catalog) {}

  static rootOf(catalog: Catalog): Scope {
    const root = new Scope(catalog);
    for (const [index, { kind }] of catalog.contract.types.entries()) {
      if ((kind?.$case === 'classType' || kind?.$case === 'enumeration') && kind.value.name) {
        root.#at(catalog.pathOfType(index)).#type = index;
      }
    }
    for (const { path, type } of catalog.synonyms()) {
      const [names, name] = [root.#at(path.slice(0, -1)).#children, safeName(path.at(-1) ?? '')];
      if (!names.has(name)) names.set(name, root.#at(catalog.pathOfType(type)));
    }
    for (const entry of catalog.membersOf(0)) root.#at(entry.member.scope).#entries.push(entry);
    for (const constant of catalog.constantsOf(0)) root.#at(constant.scope).#constants.push(constant);
    return root;
  }

  /** An object for this scope. Its members are made when first used, so a view of a large library is cheap. */
  create(context: Context, typeArguments: TypeRef[] = []): object {
    this.#prototype ??= this.#buildPrototype();
    const type = this.#type ? { type: this.#type, arguments: typeArguments } : undefined;
    return Object.create(this.#prototype, { [PLACEMENT]: { value: { context, type } }, [TYPE]: { value: type } });
  }

  #at(path: readonly string[]): Scope {
    let scope: Scope = this;
    for (const name of path.map(safeName)) {
      const child = scope.#children.get(name) ?? new Scope(this.catalog);
      scope.#children.set(name, child);
      scope = child;
    }
    return scope;
  }

  #buildPrototype(): object {
    const { catalog } = this;
    const owners = this.#type ? catalog.ancestors(this.#type) : [];
    const isStatic = ({ member }: Entry): boolean =>
      member.kind === MemberKind.CONSTRUCTOR ? member.owner === this.#type : !member.instance;
    const entries = [...this.#entries, ...owners.flatMap((owner) => catalog.membersOf(owner).filter(isStatic))];
    const constants = [...this.#constants, ...owners.flatMap((owner) => catalog.constantsOf(owner))];
    const properties = new Properties(catalog, entries);
    const descriptors = new Map<string, PropertyDescriptor>();

    // Later definitions win: in C, the function `stat` hides `struct stat`.
    for (const [name, child] of this.#children) {
      // A class that is nested in a generic one has the same generic arguments.
      const inherits = (catalog.classOf(child.#type)?.typeParameters.length ?? 0) > 0;
      descriptors.set(
        name,
        once(name, ({ context, type }) => child.create(context, inherits ? type?.arguments : [])),
      );
    }
    for (const { name, value } of constants.reverse()) {
      const plain = value?.$case === 'bigInteger' ? BigInt(value.value) : value?.value;
      descriptors.set(safeName(name), { value: plain, enumerable: true });
    }
    for (const [name, group] of groupMembers(entries)) descriptors.set(name, this.#describe(name, group, properties));
    descriptors.set(
      '$get',
      once(
        '$get',
        (placement) =>
          (...names: string[]) =>
            properties.readAll(callerOf(placement, []), names.length > 0 ? names : properties.readableNames),
      ),
    );
    descriptors.set(
      '$set',
      once('$set', (placement) => (values: unknown) => properties.writeAll(callerOf(placement, [values]), values)),
    );
    if (catalog.classOf(this.#type)?.typeParameters.length) {
      descriptors.set(
        '$of',
        once(
          '$of',
          ({ context }) =>
            (...types: unknown[]) =>
              this.#instantiate(context, types),
        ),
      );
    }
    const prototype = this.#type ? classPrototype(catalog) : {};
    for (const [name, descriptor] of descriptors) Object.defineProperty(prototype, name, descriptor);
    return prototype;
  }

  #describe(name: string, group: MemberGroup, properties: Properties): PropertyDescriptor {
    if (group.kind === 'property') {
      return {
        get(this: ScopeObject) {
          return this[PLACEMENT] && properties.read(callerOf(this[PLACEMENT], []), name);
        },
      };
    }
    if (group.kind === 'event') {
      return once(name, (placement) => createEvent(() => callerOf(placement, []), group.entries[0]));
    }
    let plans: Plans | undefined;
    return once(name, (placement) => {
      plans ??= planOverloads(this.catalog, group, false);
      const overloads = plans;
      const method = (...args: unknown[]): unknown => call(callerOf(placement, args), overloads, args);
      if (!isGeneric(group)) return method;
      return Object.assign(method, { $of: instantiator(this.catalog, plans, (args) => callerOf(placement, args)) });
    });
  }

  #instantiate(context: Context, types: unknown[]): object {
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
      const { type } = this[PLACEMENT];
      const state = handleOf(value);
      if (!type || state?.session.client.catalog !== catalog) return false;
      const typeArguments = type.arguments.map((argument) => argument.type);
      return isInstance(catalog, state, type.type, typeArguments);
    },
  };
}

function callerOf({ context, type }: Placement, args: readonly unknown[]): Caller {
  return { client: context.route(args), options: context.options, through: type };
}

/** A property that is made on first use, and then kept on the object. */
function once(name: string, make: (placement: Placement) => unknown): PropertyDescriptor {
  return {
    get(this: ScopeObject) {
      if (!this[PLACEMENT]) return undefined;
      const value = make(this[PLACEMENT]);
      Object.defineProperty(this, name, { value, configurable: true });
      return value;
    },
  };
}

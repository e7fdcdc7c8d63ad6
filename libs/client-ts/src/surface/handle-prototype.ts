import type { Catalog } from '../contract/catalog.js';
import { describeType } from '../contract/describe-type.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import type { HandleFactory } from '../session/handle-table.js';
import { handleOf } from '../values/handle-state.js';
import { call, callerOn } from './call.js';
import type { CallPlans } from './call-plan.js';
import { planOperation } from './call-plan.js';
import type { HandleMethods } from './handle-methods.js';
import { accessorMethods, commonMethods, iterationMethods } from './handle-methods.js';
import { createEvent } from './library-event.js';
import { createOfMethod, groupMembers, isGeneric, type MemberGroup, planOverloads } from './member-group.js';
import { MemoryAccess } from './memory-access.js';
import { Properties } from './properties.js';
import { APPLY, callable } from './view.js';

/**
 * Makes the objects that users get for handles. Each combination of types gets a prototype with its
 * members when it is first seen.
 */
export function handleFactory(catalog: Catalog): HandleFactory {
  const makers = new Map<string | number, () => object>();
  return (types) => {
    const key = types.length === 1 ? (types[0]?.type ?? 0) : types.map(({ type }) => type).join();
    let make = makers.get(key);
    if (!make) {
      const signature = signatureOf(catalog, types);
      const prototype = buildPrototype(catalog, types, signature);
      make = signature ? () => callable(prototype) : () => Object.create(prototype);
      makers.set(key, make);
    }
    return make();
  };
}

/** The signature of a handle that can be called: a function pointer or a delegate. */
function signatureOf(catalog: Catalog, [first]: readonly TypeRef[]): Signature | undefined {
  const kind = first && catalog.kind(catalog.classOf(first.type)?.invoke || first.type);
  return kind?.$case === 'function' ? kind.value : undefined;
}

/**
 * Builds a prototype with the `$` methods, the native fields, and the library's members. Later
 * definitions hide earlier ones of the same name.
 */
function buildPrototype(catalog: Catalog, types: readonly TypeRef[], signature: Signature | undefined): object {
  const main = types[0]?.type ?? 0;
  const label = main === 0 ? 'Handle' : describeType(catalog, main);
  const classes = types.filter(({ type }) => catalog.classOf(type));
  const ancestors = [...new Set(classes.flatMap(({ type }) => catalog.ancestors(type)))];
  const own = ancestors.flatMap((type) => catalog.membersOf(type).filter(({ member }) => member.instance));
  const properties = new Properties(catalog, own);
  const memory =
    catalog.contract.library?.$case === 'native' && !signature ? new MemoryAccess(catalog, main) : undefined;
  const prototype = Object.create(signature ? Function.prototype : Object.prototype);
  const define = (key: PropertyKey, descriptor: PropertyDescriptor): void => {
    Object.defineProperty(prototype, key, { ...descriptor, configurable: true });
  };

  const methods: HandleMethods = {
    ...commonMethods(label),
    ...accessorMethods(properties, memory),
    ...memory?.methods(),
    ...iterationMethods(catalog, ancestors),
  };
  if (signature) {
    const plans: CallPlans = [planOperation(catalog, label, Operation.APPLY, signature)];
    methods[APPLY] = function (this: object, ...args: unknown[]) {
      return call(callerOn(this, label), plans, args);
    };
  }
  for (const key of Reflect.ownKeys(methods)) define(key, { value: methods[key] });
  for (const name of memory?.fieldNames ?? []) {
    define(name, {
      get(this: object) {
        return handleOf(this) && memory?.loadField(callerOn(this, name), name);
      },
      set: refuseAssignment(name),
    });
  }
  const extensions = ancestors.flatMap((type) => catalog.extensionsOf(type));
  for (const [name, group] of groupMembers([...own, ...extensions])) {
    define(name, describeMember(catalog, properties, name, group));
  }
  return prototype;
}

/** The property descriptor for one of the library's methods, properties or events. */
function describeMember(
  catalog: Catalog,
  properties: Properties,
  name: string,
  group: MemberGroup,
): PropertyDescriptor {
  let cached: CallPlans | undefined;
  const plans = (): CallPlans => {
    cached ??= planOverloads(catalog, group, true);
    return cached;
  };
  function method(this: object, ...args: unknown[]): unknown {
    return call(callerOn(this, name), plans(), args);
  }
  if (group.kind === 'method' && !isGeneric(group)) return { value: method };
  return {
    get(this: object) {
      if (!handleOf(this)) return undefined;
      const caller = callerOn(this, name);
      if (group.kind === 'property') return properties.read(caller, name);
      if (group.kind === 'event') return createEvent(() => caller, group.entries[0]);
      // `$of` is called on the method, so only a method that is bound to its object can have it.
      return Object.assign(method.bind(this), {
        $of: createOfMethod(catalog, plans(), () => caller),
      });
    },
    set: refuseAssignment(name),
  };
}

/**
 * A setter that throws and names the remedy. An assignment could neither be awaited nor report its
 * failure.
 */
function refuseAssignment(name: string): () => never {
  return () => {
    throw new TypeError(
      `${name} cannot be assigned, since that takes a call. Use \`await object.$set({ ${name}: … })\`.`,
    );
  };
}

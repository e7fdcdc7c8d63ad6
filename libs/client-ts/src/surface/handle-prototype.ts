import type { Catalog } from '../contract/catalog.js';
import { describeType } from '../contract/describe-type.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import type { HandleFactory } from '../session/handle-table.js';
import { HANDLE, type HandleState, handleOf } from '../values/handle-state.js';
import { Mismatch } from '../values/mismatch.js';
import { call } from './call.js';
import type { CallPlans } from './call-plan.js';
import { planOperation } from './call-plan.js';
import type { CallStyle } from './call-style.js';
import { callerOn } from './caller.js';
import type { HandleMethods } from './handle-methods.js';
import { accessorMethods, commonMethods, iterationMethods } from './handle-methods.js';
import { createEvent } from './library-event.js';
import { createOfMethod, groupMembers, isGeneric, type MemberGroup, planOverloads } from './member-group.js';
import { MemoryAccess } from './memory-access.js';
import { MEMBER_PLANS, type MemberPlans } from './plan-member-call.js';
import { Properties } from './properties.js';
import { APPLY, callable } from './view.js';

/**
 * Makes the objects that users get for handles. Each combination of types gets a prototype with its
 * members when it is first seen.
 */
export function handleFactory(catalog: Catalog, style: CallStyle): HandleFactory {
  const makers = new Map<string | number, () => object>();
  return (state, isHidden) => {
    const { types } = state;
    const key = types.length === 1 ? (types[0]?.type ?? 0) : types.map(({ type }) => type).join();
    let make = makers.get(key);
    if (!make) {
      const signature = signatureOf(catalog, types);
      const prototype = buildPrototype(catalog, style, types, signature);
      make = signature ? () => callable(prototype) : () => Object.create(prototype);
      makers.set(key, make);
    }
    const handle: { [HANDLE]?: HandleState } = make();
    if (isHidden) handle[HANDLE] = state;
    else Object.defineProperty(handle, HANDLE, { value: state });
    // An assignment to a misspelt property must fail, and not make a new one.
    return style.isSync ? Object.preventExtensions(handle) : handle;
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
function buildPrototype(
  catalog: Catalog,
  style: CallStyle,
  types: readonly TypeRef[],
  signature: Signature | undefined,
): object {
  const main = types[0]?.type ?? 0;
  const label = main === 0 ? 'Handle' : describeType(catalog, main);
  const classes = types.filter(({ type }) => catalog.classOf(type));
  const ancestors = [...new Set(classes.flatMap(({ type }) => catalog.ancestors(type)))];
  const own = ancestors.flatMap((type) => catalog.membersOf(type).filter(({ member }) => member.instance));
  const properties = new Properties(catalog, style, own);
  const memory =
    catalog.contract.library?.$case === 'native' && !signature ? new MemoryAccess(catalog, style, main) : undefined;
  const prototype = Object.create(signature ? Function.prototype : Object.prototype);
  const define = (key: PropertyKey, descriptor: PropertyDescriptor): void => {
    Object.defineProperty(prototype, key, { ...descriptor, configurable: true });
  };

  const methods: HandleMethods = {
    ...commonMethods(label, style),
    ...accessorMethods(properties, memory, style),
    ...memory?.methods(),
    ...iterationMethods(catalog, ancestors, style),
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
      set(this: object, value: unknown) {
        if (!style.isSync) throw assignmentError(name);
        // A field that is undefined would be left out of the record, and so not be written.
        if (value === undefined) throw new Mismatch('a value', value).toError('$set', name);
        memory?.store(callerOn(this, name), { [name]: value });
      },
    });
  }
  const extensions = ancestors.flatMap((type) => catalog.extensionsOf(type));
  const groups = groupMembers([...own, ...extensions]);
  const methodPlans = new Map<string, () => CallPlans>();
  for (const [name, group] of groups) {
    let cached: CallPlans | undefined;
    const plans = (): CallPlans => {
      cached ??= planOverloads(catalog, group, true);
      return cached;
    };
    if (group.kind === 'method') methodPlans.set(name, plans);
    define(name, describeMember(catalog, properties, name, group, plans));
  }
  const memberPlans: MemberPlans = {
    method: (name) => methodPlans.get(name)?.(),
    getter: (name) => (groups.get(name)?.kind === 'property' ? properties.getter(name) : undefined),
    setter: (name) => properties.setter(name),
  };
  define(MEMBER_PLANS, { value: memberPlans });
  return prototype;
}

/** The property descriptor for one of the library's methods, properties or events. */
function describeMember(
  catalog: Catalog,
  properties: Properties,
  name: string,
  group: MemberGroup,
  plans: () => CallPlans,
): PropertyDescriptor {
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
    set(this: object, value: unknown) {
      if (!properties.style.isSync) throw assignmentError(name);
      properties.assign(callerOn(this, name), name, value);
    },
  };
}

/** On an asynchronous client, an assignment could neither be awaited nor report its failure. */
function assignmentError(name: string): TypeError {
  return new TypeError(
    `${name} cannot be assigned, since that takes a call. Use \`await object.$set({ ${name}: … })\`.`,
  );
}

import { Readable, type Writable } from 'node:stream';
import { inspect } from 'node:util';
import type { CallOptions } from '../api/options.js';
import type { Catalog } from '../contract/catalog.js';
import { describeType } from '../contract/describe-type.js';
import { createEvent } from '../events/library-event.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import type { HandleFactory } from '../session/handle-table.js';
import { isPlainObject } from '../values/is-plain-object.js';
import { call, callerOn, type Plans } from './call.js';
import { iterate } from './iterate.js';
import { groupMembers, instantiator, isGeneric, type MemberGroup, planOverloads } from './member-group.js';
import { MemoryAccess } from './memory-methods.js';
import { dispose } from './operate.js';
import { planOperation } from './plan.js';
import { Properties } from './properties.js';
import { APPLY, callable, viewOf } from './view.js';

type Methods = Record<PropertyKey, unknown> & ThisType<object>;

/** Makes handles' objects. Each combination of types gets a prototype when it is first seen. */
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

function signatureOf(catalog: Catalog, [first]: readonly TypeRef[]): Signature | undefined {
  const kind = first && catalog.kind(catalog.classOf(first.type)?.invoke || first.type);
  return kind?.$case === 'function' ? kind.value : undefined;
}

function buildPrototype(catalog: Catalog, types: readonly TypeRef[], signature: Signature | undefined): object {
  const main = types[0]?.type ?? 0;
  const label = main === 0 ? 'Handle' : describeType(catalog, main);
  const ancestors = [...new Set(types.flatMap(({ type }) => (catalog.classOf(type) ? catalog.ancestors(type) : [])))];
  const own = ancestors.flatMap((type) => catalog.membersOf(type).filter(({ member }) => member.instance));
  const properties = new Properties(catalog, own);
  const memory =
    catalog.contract.library?.$case === 'native' && !signature ? new MemoryAccess(catalog, main) : undefined;
  const prototype = Object.create(signature ? Function.prototype : Object.prototype);
  const define = (key: PropertyKey, descriptor: PropertyDescriptor): void => {
    Object.defineProperty(prototype, key, { ...descriptor, configurable: true });
  };

  const methods: Methods = {
    ...commonMethods(label),
    ...accessors(properties, memory),
    ...memory?.methods(),
    ...iteration(catalog, ancestors),
  };
  if (signature) {
    const plans: Plans = [planOperation(catalog, label, Operation.APPLY, signature)];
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

function describeMember(
  catalog: Catalog,
  properties: Properties,
  name: string,
  group: MemberGroup,
): PropertyDescriptor {
  let cached: Plans | undefined;
  const plans = (): Plans => {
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
      return Object.assign(method.bind(this), { $of: instantiator(catalog, plans(), () => caller) });
    },
    set: refuseAssignment(name),
  };
}

/** An assignment could neither be awaited nor report its failure. */
function refuseAssignment(name: string): () => never {
  return () => {
    throw new TypeError(
      `${name} cannot be assigned, since that takes a call. Use \`await object.$set({ ${name}: … })\`.`,
    );
  };
}

function commonMethods(label: string): Methods {
  return {
    [Symbol.toStringTag]: label,
    [inspect.custom]() {
      const state = handleOf(this);
      return `${label} { handle ${state?.id}${state?.ending || state?.session.loss ? ', ended' : ''} }`;
    },
    $dispose() {
      return dispose(this);
    },
    [Symbol.asyncDispose]() {
      return dispose(this);
    },
    $with(options: CallOptions) {
      return viewOf(retain(this), options);
    },
  };
}

/** `$get` and `$set`, over a class's properties and, natively, the fields in its memory. */
function accessors(properties: Properties, memory: MemoryAccess | undefined): Methods {
  const onlyMemory = memory && properties.readableNames.length === 0;
  const isField = (name: string): boolean => !properties.has(name) && memory?.fieldNames.includes(name) === true;
  return {
    async $get(...names: string[]) {
      const caller = callerOn(this, '$get');
      if (onlyMemory) return memory.load(caller, names);
      const wanted =
        names.length > 0 ? names : [...new Set([...(memory?.fieldNames ?? []), ...properties.readableNames])];
      const fields = wanted.filter(isField);
      const parts = await Promise.all([
        fields.length > 0 && memory?.load(caller, fields),
        properties.readAll(
          caller,
          wanted.filter((name) => !isField(name)),
        ),
      ]);
      return Object.assign({}, ...parts);
    },
    async $set(values: unknown) {
      const caller = callerOn(this, '$set');
      const entries = isPlainObject(values) ? Object.entries(values) : [];
      const inMemory = ([name]: [string, unknown]): boolean => (onlyMemory ? !properties.has(name) : isField(name));
      if (!memory || (!onlyMemory && !entries.some(inMemory))) return properties.writeAll(caller, values);
      if (entries.every(inMemory)) return void (await memory.store(caller, values));
      await Promise.all([
        entries.some(inMemory) && memory.store(caller, Object.fromEntries(entries.filter(inMemory))),
        properties.writeAll(caller, Object.fromEntries(entries.filter((entry) => !inMemory(entry)))),
      ]);
    },
  };
}

function iteration(catalog: Catalog, ancestors: readonly number[]): Methods {
  const classes = ancestors.flatMap((type) => catalog.classOf(type) ?? []);
  const isStream = classes.some(({ stream }) => stream);
  const methods: Methods = {};
  if (isStream || classes.some(({ element }) => element !== 0)) {
    methods[Symbol.asyncIterator] = function (this: object) {
      return iterate(this, isStream);
    };
  } else if (ancestors.some((type) => catalog.membersOf(type).some(({ member }) => member.name === '$items'))) {
    methods[Symbol.asyncIterator] = async function* (this: { $items(): Promise<unknown[]> }) {
      yield* await this.$items();
    };
  }
  if (!isStream) return methods;
  const readable = (handle: object): Readable => Readable.from(iterate(retain(handle), true), { objectMode: false });
  return {
    ...methods,
    $stream() {
      return readable(this);
    },
    pipe(destination: Writable, options?: { end?: boolean }) {
      // Nobody else sees the source, so its failure must show at the destination.
      return readable(this)
        .on('error', (error) => destination.destroy(error))
        .pipe(destination, options);
    },
  };
}

/** Claims a handle for something that outlasts the chain of calls which may have led to it. */
function retain(handle: object): object {
  const state = handleOf(handle);
  if (state) state.claims++;
  return handle;
}

import { Readable, type Writable } from 'node:stream';
import { inspect } from 'node:util';
import type { CallOptions } from '../api/options.js';
import type { Catalog } from '../contract/catalog.js';
import { handleOf } from '../values/handle-state.js';
import { isPlainObject } from '../values/is-plain-object.js';
import { type CallStyle, nothing } from './call-style.js';
import { type Caller, callerOn } from './caller.js';
import { dispose, disposeSync } from './dispose.js';
import { iterate, iterateSync } from './iterate.js';
import type { MemoryAccess } from './memory-access.js';
import type { Properties } from './properties.js';
import { viewOf } from './view.js';

// The methods that Outrigger adds to handles, beside the library's own members.

/** Methods for a handle's prototype. In each, `this` is the handle. */
export type HandleMethods = Record<PropertyKey, unknown> & ThisType<object>;

/** What every handle has. `label` is the name of its type. */
export function commonMethods(label: string, { isSync }: CallStyle): HandleMethods {
  function $dispose(this: object): unknown {
    return isSync ? disposeSync(this) : dispose(this);
  }
  return {
    [Symbol.toStringTag]: label,
    [inspect.custom]() {
      const state = handleOf(this);
      const hasEnded = state?.ending || state?.session.loss;
      return `${label} { handle ${state?.id}${hasEnded ? ', ended' : ''} }`;
    },
    $dispose,
    ...(isSync && { [Symbol.dispose]: $dispose }),
    [Symbol.asyncDispose]() {
      return dispose(this);
    },
    $with(options: CallOptions) {
      return viewOf(retain(this), options);
    },
  };
}

/**
 * `$get` and `$set`. They cover a class's properties and, for a native handle, the fields in its
 * memory. A property hides a field of the same name.
 */
export function accessorMethods(
  properties: Properties,
  memory: MemoryAccess | undefined,
  style: CallStyle,
): HandleMethods {
  const onlyMemory = memory && properties.readableNames.length === 0;
  const isField = (name: string): boolean => {
    return !properties.has(name) && memory?.fieldNames.includes(name) === true;
  };
  const allNames = (): string[] => {
    return [...new Set([...(memory?.fieldNames ?? []), ...properties.readableNames])];
  };
  const isInMemory = ([name]: [string, unknown]): boolean => {
    return onlyMemory ? !properties.has(name) : isField(name);
  };
  const read = (caller: Caller, names: string[]): unknown => {
    if (onlyMemory) return memory.load(caller, names);
    const wanted = names.length > 0 ? names : allNames();
    const fieldNames = wanted.filter(isField);
    const propertyNames = wanted.filter((name) => !isField(name));
    const readParts = (): unknown =>
      style.all([fieldNames.length > 0 && memory?.load(caller, fieldNames), properties.readAll(caller, propertyNames)]);
    return style.run(readParts, (parts: object[]) => Object.assign({}, ...parts));
  };
  const write = (caller: Caller, values: unknown): unknown => {
    const entries = isPlainObject(values) ? Object.entries(values) : [];
    const fields = entries.filter(isInMemory);
    const others = entries.filter((entry) => !isInMemory(entry));
    if (!memory || (!onlyMemory && fields.length === 0)) return properties.writeAll(caller, values);
    if (others.length === 0) return memory.store(caller, values);
    return style.all([
      fields.length > 0 && memory.store(caller, Object.fromEntries(fields)),
      properties.writeAll(caller, Object.fromEntries(others)),
    ]);
  };
  return {
    $get(...names: string[]) {
      return style.run(() => read(callerOn(this, '$get'), names));
    },
    $set(values: unknown) {
      return style.run(() => write(callerOn(this, '$set'), values), nothing);
    },
  };
}

/**
 * `for await` for a collection or a stream, and `for…of` too if the client is synchronous. A stream
 * also has `$stream` and `pipe`.
 */
export function iterationMethods(catalog: Catalog, ancestors: readonly number[], { isSync }: CallStyle): HandleMethods {
  const classes = ancestors.flatMap((type) => catalog.classOf(type) ?? []);
  const isStream = classes.some(({ stream }) => stream);
  const hasItems = (type: number): boolean => {
    return catalog.membersOf(type).some(({ member }) => member.name === '$items');
  };
  const methods: HandleMethods = {};
  if (isStream || classes.some(({ element }) => element !== 0)) {
    methods[Symbol.asyncIterator] = function (this: object) {
      return iterate(this, isStream);
    };
    if (isSync) {
      methods[Symbol.iterator] = function (this: object) {
        return iterateSync(this, isStream);
      };
    }
  } else if (ancestors.some(hasItems)) {
    methods[Symbol.asyncIterator] = async function* (this: { $items(): Promise<unknown[]> }) {
      yield* await this.$items();
    };
    if (isSync) {
      methods[Symbol.iterator] = function* (this: { $items(): unknown[] }) {
        yield* this.$items();
      };
    }
  }
  if (!isStream) return methods;
  return {
    ...methods,
    $stream() {
      return readableOf(this);
    },
    pipe(destination: Writable, options?: { end?: boolean }) {
      // Nobody else sees the source, so its failure must show at the destination.
      return readableOf(this)
        .on('error', (error) => destination.destroy(error))
        .pipe(destination, options);
    },
  };
}

function readableOf(handle: object): Readable {
  return Readable.from(iterate(retain(handle), true), { objectMode: false });
}

/**
 * Keeps a handle from being released at the end of the chain of calls that may have led to it, for
 * a view or a stream that outlasts that chain.
 */
function retain(handle: object): object {
  const state = handleOf(handle);
  if (state) state.userRefs++;
  return handle;
}

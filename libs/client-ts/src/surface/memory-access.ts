import type { Catalog } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import { Signature, Storage } from '../generated/outrigger/v1/contract.js';
import { Memory, Operation } from '../generated/outrigger/v1/host.js';
import { encode } from '../values/encode.js';
import { encodeSequence } from '../values/encode-sequence.js';
import { Mismatch } from '../values/mismatch.js';
import { requireType } from '../values/type-argument.js';
import { call } from './call.js';
import { callOperation } from './call-operation.js';
import { mayBeHandle, planOperation, takesOne } from './call-plan.js';
import { type CallStyle, nothing } from './call-style.js';
import { type Caller, callerOn } from './caller.js';
import { unknownName } from './member-group.js';
import { createPending } from './pending.js';
import { PendingState } from './pending-state.js';

/**
 * What a native handle can do with the memory that it points to. `element` is the type of what is
 * stored there, or 0 for `void`.
 */
export class MemoryAccess {
  readonly fieldNames: readonly string[];

  constructor(
    private readonly catalog: Catalog,
    private readonly style: CallStyle,
    private readonly element: number,
  ) {
    this.fieldNames = catalog.classOf(element)?.fields.map(({ name }) => safeName(name)) ?? [];
  }

  /** Reads the first element. Of a struct, it reads the named fields, or all if none is named. */
  load(caller: Caller, names: readonly string[]): unknown {
    const fields = names.map((name) => this.#fieldIndex('$get', name));
    return callOperation(caller, '$get', Operation.LOAD, {
      memory: Memory.fromPartial({ fields }),
    });
  }

  /** Reads one field. If that may hold a handle, the result can be chained on. */
  loadField(caller: Caller, name: string): unknown {
    const value = (): unknown =>
      this.style.run(
        () => this.load(caller, [name]),
        (fields: object) => Reflect.get(fields, name),
      );
    const type = this.catalog.classOf(this.element)?.fields[this.fieldNames.indexOf(name)]?.type ?? 0;
    return mayBeHandle(this.catalog, type) ? chainable(caller, name, value) : value();
  }

  /** Writes the first element, or some of its fields. */
  store(caller: Caller, value: unknown): unknown {
    const type = this.element || (this.catalog.alias('uint8') ?? 0);
    const plan = planOperation(this.catalog, '$set', Operation.STORE, takesOne(type));
    return call({ ...caller, memory: Memory.create() }, [plan], [value]);
  }

  /** The methods for a handle's prototype. */
  methods(): Record<string, (this: object, ...args: never[]) => unknown> {
    const access = this;
    const { catalog, style, element } = this;
    const address = (handle: object, name: string, memory: () => Partial<Memory>): unknown => {
      const caller = callerOn(handle, name);
      return chainable(caller, name, () =>
        callOperation(caller, name, Operation.ADDRESS, { memory: Memory.fromPartial(memory()) }),
      );
    };
    const read = (handle: object, name: string, operation: Operation, count: unknown, offset: unknown): unknown => {
      return style.run(() =>
        callOperation(callerOn(handle, name), name, operation, { memory: range(name, count, offset) }),
      );
    };
    return {
      $read(count?: unknown, offset?: unknown) {
        return read(this, '$read', Operation.READ, count, offset);
      },
      $text(count?: unknown, offset?: unknown) {
        return read(this, '$text', Operation.READ_TEXT, count, offset);
      },
      $write(data: unknown, offset?: unknown) {
        const acceptsText = element === 0 || catalog.numeric(element)?.bytes === 1;
        const shape = { element, storage: Storage.INLINE, writable: false, acceptsText, rank: 0 };
        const write = (): unknown =>
          callOperation(callerOn(this, '$write'), '$write', Operation.WRITE, {
            memory: range('$write', undefined, offset),
            argument: (context) => encodeSequence(shape, data, context, encode),
          });
        return style.run(write, nothing);
      },
      $at(index: unknown) {
        return address(this, '$at', () => ({ offset: toCount('$at', 'index', index) }));
      },
      $field(name: string) {
        return address(this, '$field', () => ({ fields: [access.#fieldIndex('$field', name)] }));
      },
      $cast(type: unknown) {
        return address(this, '$cast', () => ({ type: requireType(catalog, type, '$cast').type }));
      },
    };
  }

  #fieldIndex(member: string, name: string): number {
    const index = this.fieldNames.indexOf(name);
    if (index < 0) throw unknownName(member, name, this.fieldNames);
    return index;
  }
}

/** Implements the client's `$alloc`: it allocates zeroed memory for `count` elements. */
export function allocate(caller: Caller, type: unknown, count: unknown = 1): unknown {
  const { catalog } = caller.client;
  return chainable(caller, '$alloc', () => {
    const { element, each } = catalog.elementsOf(requireType(catalog, type, '$alloc').type);
    const asked = range('$alloc', count, 0);
    const memory = { ...asked, count: (asked.count ?? 1n) * BigInt(each), type: element };
    const plan = planOperation(catalog, '$alloc', Operation.ALLOCATE, Signature.create());
    return call({ ...caller, memory }, [plan], []);
  });
}

/** The handle that `start` gives: on an asynchronous client, as a pending object. */
function chainable({ client, options }: Caller, name: string, start: () => unknown): unknown {
  if (client.isSync) return start();
  return createPending(new PendingState(client, name, options, false, async () => start()));
}

/**
 * Checks a count and an offset, both in elements. With no count, the range runs to the known end.
 */
function range(member: string, count: unknown, offset: unknown = 0): Memory {
  return Memory.fromPartial({
    offset: toCount(member, 'offset', offset),
    count: count === undefined ? undefined : toCount(member, 'count', count),
  });
}

/** Checks a size or an index. It may be a bigint, since sizes often come from the library. */
function toCount(member: string, parameter: string, value: unknown): number {
  const count = typeof value === 'bigint' ? Number(value) : value;
  if (typeof count === 'number' && Number.isSafeInteger(count) && count >= 0) return count;
  throw new Mismatch(`an integer from 0 to ${Number.MAX_SAFE_INTEGER}`, value).toError(member, parameter);
}

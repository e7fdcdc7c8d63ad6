import type { Memory, Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { Request } from '../session/request.js';
import { EncodeContext, type Encoded } from '../values/encode-context.js';
import { Mismatch } from '../values/mismatch.js';
import type { Caller } from './call.js';

/** What an operation needs beside its receiver. */
interface Operands {
  /** The index of the event that it acts on. */
  readonly member?: number;
  readonly memory?: Memory;
  /** Encodes its one argument. */
  readonly argument?: (context: EncodeContext) => Encoded;
}

/**
 * Runs one of the protocol's own operations, such as reading memory, rather than a member of the
 * library. `name` is for messages. It never throws: a failure rejects the promise.
 */
export function callOperation(
  caller: Caller,
  name: string,
  operation: Operation,
  operands: Operands = {},
): Promise<unknown> {
  const { client, options, receiver } = caller;
  try {
    client.checkUsable(name);
    const context = new EncodeContext(client, name);
    const target = receiver ? context.use(receiver) : 0;
    const argument = operands.argument?.(context);
    if (argument instanceof Mismatch) throw argument.toError(name, 'value');
    if (context.attachments.some(({ kind }) => kind === 'pending')) {
      throw new Mismatch('free of pending objects (await them first)', 'one').toError(name, 'value');
    }
    const args: Value[] = argument ? [argument] : [];
    const request = new Request(context, operation, operands.member ?? 0, target, args);
    request.call.memory = operands.memory;
    return client.submit(request, options);
  } catch (error) {
    return Promise.reject(error);
  }
}

import type { Memory, Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { Request } from '../session/request.js';
import { EncodeContext, type Encoded } from '../values/encode-context.js';
import { Mismatch } from '../values/mismatch.js';
import type { Caller } from './caller.js';

/** What an operation needs beside its receiver. */
export interface Operands {
  /** The index of the event that it acts on. */
  readonly member?: number;
  readonly memory?: Memory;
  /** Encodes its one argument. */
  readonly argument?: (context: EncodeContext) => Encoded;
}

/**
 * Runs one of the protocol's own operations, such as reading memory, rather than a member of the
 * library. `name` is for messages. It blocks if the client is synchronous.
 */
export function callOperation(caller: Caller, name: string, operation: Operation, operands: Operands = {}): unknown {
  if (!caller.client.isSync) return startOperation(caller, name, operation, operands);
  return caller.client.run(requestFor(caller, name, operation, operands), caller.options);
}

/** The same without blocking, on any client. It never throws: a failure rejects the promise. */
export function startOperation(
  caller: Caller,
  name: string,
  operation: Operation,
  operands: Operands = {},
): Promise<unknown> {
  try {
    return caller.client.submit(requestFor(caller, name, operation, operands), caller.options);
  } catch (error) {
    return Promise.reject(error);
  }
}

function requestFor({ client, receiver }: Caller, name: string, operation: Operation, operands: Operands): Request {
  client.checkUsable(name);
  const context = new EncodeContext(client, name);
  const target = receiver ? context.use(receiver) : 0;
  const argument = operands.argument?.(context);
  if (argument instanceof Mismatch) throw argument.toError(name, 'value');
  context.refusePending('value', 'one');
  const args: Value[] = argument ? [argument] : [];
  const request = new Request(context, operation, operands.member ?? 0, target, args);
  request.call.memory = operands.memory;
  return request;
}

import { safeName } from '../contract/safe-name.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { encode } from '../values/encode.js';
import { encodeAny } from '../values/encode-any.js';
import { UNSET } from '../values/encode-handle.js';
import { Mismatch } from '../values/mismatch.js';
import type { Outgoing } from '../values/outgoing.js';
import type { Plan } from './plan.js';

/** An argument that does not fit its parameter. */
export interface Misfit {
  readonly parameter: string;
  readonly mismatch: Mismatch;
}

/** A value for each parameter that the caller passes. The number of arguments must be within the plan's arity. */
export function encodeArguments(
  { signature, visible, needless }: Plan,
  args: readonly unknown[],
  outgoing: Outgoing,
): Value[] | Misfit {
  const values: Value[] = signature.parameters.map(() => UNSET);
  let position = 0;
  for (const { index, name, parameter } of visible) {
    const arg = args[position];
    if (parameter.optional && arg === undefined && !parameter.rest) {
      position++;
      continue;
    }
    if (outgoing.choosing) outgoing.needless = needless?.get(position);
    const encoded = parameter.rest
      ? encodeRest(parameter.type, args.slice(position), outgoing)
      : encode(parameter.type, arg, outgoing);
    if (encoded instanceof Mismatch) return { parameter: name, mismatch: encoded };
    values[index] = encoded;
    position++;
  }
  for (; signature.open && position < args.length; position++) {
    const encoded = encodeAny(args[position], outgoing, encode);
    if (encoded instanceof Mismatch) return { parameter: `argument ${position + 1}`, mismatch: encoded };
    values.push(encoded);
  }
  return values;
}

/** Adds an empty cell for each output, and gives the function that makes the call's result object. */
export function addOutputs(
  plan: Plan,
  values: Value[],
  outgoing: Outgoing,
): (result: unknown, errno: number) => object {
  const contents = new Map<string, unknown>();
  for (const { index, name } of plan.outputs) {
    contents.set(safeName(name), undefined);
    const slot = outgoing.slot((content) => contents.set(safeName(name), content));
    values[index] = { kind: { $case: 'cell', value: { value: undefined, slot, pointer: undefined } } };
  }
  return (result, errno) => ({
    ...(plan.signature.result !== 0 && { result }),
    ...Object.fromEntries(contents),
    ...(plan.reportsErrno && { errno }),
  });
}

/** As in C#, one argument that is itself the array is passed as it is. */
function encodeRest(type: number, rest: unknown[], outgoing: Outgoing): Value | Mismatch {
  const [only] = rest;
  if (rest.length === 1 && (Array.isArray(only) || ArrayBuffer.isView(only))) {
    const attached = outgoing.attachments.length;
    const whole = encode(type, only, outgoing);
    if (!(whole instanceof Mismatch)) return whole;
    outgoing.attachments.length = attached;
  }
  return encode(type, rest, outgoing);
}

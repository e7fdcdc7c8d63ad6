import type { Catalog } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import { isWideCharacter, isWindowsDll } from '../contract/windows-target.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { ResultBuilder } from '../session/request.js';
import { encode } from '../values/encode.js';
import { encodeAny } from '../values/encode-any.js';
import type { EncodeContext } from '../values/encode-context.js';
import { UNSET } from '../values/encode-handle.js';
import { Mismatch } from '../values/mismatch.js';
import type { CallPlan } from './call-plan.js';

/** An argument that does not fit its parameter. */
export interface ArgumentMismatch {
  readonly parameter: string;
  readonly mismatch: Mismatch;
}

/**
 * Encodes a call's arguments, or says which one does not fit. The result has a value for each
 * parameter of the signature, which is unset if the caller does not pass it. The number of
 * arguments must be within the plan's arity.
 */
export function encodeArguments(
  { signature, visible, skippedConversions }: CallPlan,
  args: readonly unknown[],
  context: EncodeContext,
): Value[] | ArgumentMismatch {
  const values: Value[] = signature.parameters.map(() => UNSET);
  let position = 0;
  for (const { index, name, parameter } of visible) {
    const arg = args[position];
    if (parameter.optional && arg === undefined && !parameter.rest) {
      position++;
      continue;
    }
    if (context.strict) context.skippedConversions = skippedConversions?.get(position);
    const encoded = parameter.rest
      ? encodeRest(parameter.type, args.slice(position), context)
      : encode(parameter.type, arg, context);
    if (encoded instanceof Mismatch) return { parameter: name, mismatch: encoded };
    values[index] = encoded;
    position++;
  }
  // The remaining arguments belong to a C function's `...`.
  for (; signature.open && position < args.length; position++) {
    const arg = args[position];
    const isWide = typeof arg === 'string' && takesWideStrings(context.catalog, visible, args);
    const encoded = encodeAny(isWide ? { $type: 'const wchar_t*', value: arg } : arg, context, encode);
    if (encoded instanceof Mismatch) {
      return { parameter: `argument ${position + 1}`, mismatch: encoded };
    }
    values.push(encoded);
  }
  return values;
}

/**
 * Whether the strings in a function's `...` are wide. On Windows they are as wide as the text before
 * them, so that `%s` in a wide format is wide. Elsewhere `%s` is narrow in any format.
 */
function takesWideStrings(catalog: Catalog, visible: CallPlan['visible'], args: readonly unknown[]): boolean {
  if (!isWindowsDll(catalog.contract)) return false;
  let isWide = false;
  for (const [position, { parameter }] of visible.entries()) {
    const kind = catalog.kind(parameter.type);
    if (kind.$case === 'text') isWide = kind.value.unitSize === 2;
    // A pointer that is not const may be to numbers, so it counts only if it was given a string.
    if (kind.$case === 'pointer' && typeof args[position] === 'string') {
      isWide = isWideCharacter(catalog, kind.value.target);
    }
  }
  return isWide;
}

/**
 * Adds an empty cell for each output, and gives the function that makes the call's result object.
 */
export function addOutputs(plan: CallPlan, values: Value[], context: EncodeContext): ResultBuilder {
  const contents = new Map<string, unknown>();
  for (const { index, name } of plan.outputs) {
    contents.set(safeName(name), undefined);
    const slot = context.slot((content) => contents.set(safeName(name), content));
    values[index] = {
      kind: { $case: 'cell', value: { value: undefined, slot, pointer: undefined } },
    };
  }
  return (result, captured) => ({
    ...(plan.signature.result !== 0 && { result }),
    ...Object.fromEntries(contents),
    ...Object.fromEntries(plan.codes.map((name) => [name, captured[name]])),
  });
}

/**
 * Encodes the arguments of a rest parameter as one array. As in C#, a single argument that is
 * itself such an array is passed as it is.
 */
function encodeRest(type: number, rest: unknown[], context: EncodeContext): Value | Mismatch {
  const [only] = rest;
  if (rest.length === 1 && (Array.isArray(only) || ArrayBuffer.isView(only))) {
    const attached = context.attachments.length;
    const whole = encode(type, only, context);
    if (!(whole instanceof Mismatch)) return whole;
    context.attachments.length = attached;
  }
  return encode(type, rest, context);
}

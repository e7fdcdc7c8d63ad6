import { type Length, type Parameter, Role } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import { integerTargetOf, isIntegral, pointerViewOf, pointerWith } from '../contract/type-queries.js';
import { allowOnly, type HintContext } from './hint-context.js';
import { freeOf, lifetimeOf } from './hint-ownership.js';
import { HintMismatch } from './hint-tracker.js';
import { copyable, inPlace, reshape } from './reshape.js';

/**
 * Returns the changes that a hint makes to a parameter. `direction` is `'callbackArgument'` for a
 * callback's parameter.
 */
export function hintParameter(
  parameter: Parameter,
  hint: ValueHint,
  direction: 'argument' | 'callbackArgument',
  context: HintContext,
): Partial<Parameter> {
  const { types } = context.lookup.draft;
  const { type } = parameter;
  const kind = types.at(type);
  if (hint.constant !== undefined || hint.userData) {
    allowOnly(hint, ['constant', 'userData'], 'a parameter that leaves the signature');
    const isAddress = kind.$case === 'function' || pointerViewOf(types, type) !== undefined;
    if (!isAddress && !isIntegral(types, type)) {
      throw new HintMismatch('only an integer or a pointer can be given a constant.');
    }
    return { role: Role.CONSTANT, constant: context.lookup.integer(hint.constant ?? 0) };
  }
  if (hint.destructor) {
    allowOnly(hint, ['destructor'], 'a destructor');
    if (kind.$case !== 'function' || direction === 'callbackArgument') {
      throw new HintMismatch('it is not a function pointer.');
    }
    return { role: Role.DESTRUCTOR };
  }
  if (direction === 'callbackArgument') {
    return { type: reshape(type, hint.out ? { ...hint, out: false, as: 'value' } : hint, direction, context) };
  }
  if (hint.out) {
    const target = output(parameter, hint, context);
    // The host allocates the struct itself, so `free` releases only what the struct points to.
    const free = types.at(target).$case === 'classType' ? freeOf(hint, 'result', context) : undefined;
    return { role: Role.OUTPUT, type: types.add({ $case: 'cell', value: { target, free } }) };
  }

  const place = placeOf(type, hint, context);
  const gives = hint.free || hint.ownership === 'owned' || hint.ownership === 'borrowed';
  const describesContent =
    gives || hint.as === 'text' || hint.as === 'bytes' || (hint.as === 'pointer' && hint.length === undefined);
  if (place !== undefined && pointerViewOf(types, place) && describesContent) {
    const content = reshape(place, hint, 'result', context);
    const isBare = kind.$case === 'pointer' && !hint.free && hint.length === undefined;
    return {
      type: isBare
        ? pointerWith(types, kind.value, { target: content })
        : types.add({ $case: 'cell', value: { target: content } }),
    };
  }
  // On a struct, `scope` applies to the callbacks that the struct holds.
  const holdsCallbacks = types.at(pointerViewOf(types, type)?.target ?? type).$case === 'classType';
  if (hint.scope && holdsCallbacks) {
    const { scope: _, owner, ...rest } = hint;
    return {
      lifetime: lifetimeOf(hint, context),
      type: reshape(type, rest.ownership ? { ...rest, owner } : rest, direction, context),
    };
  }
  const isWrittenBack = place !== undefined && !hint.as && isCountedByReference(context.lengthOf(hint), context);
  const shaped = reshape(type, isWrittenBack ? { ...hint, as: 'pointer' } : hint, direction, context);
  if (hint.scope && types.at(shaped).$case === 'pointer') {
    if (hint.scope === 'call') return { type: shaped, lifetime: lifetimeOf(hint, context) };
    throw new HintMismatch("a pointer has no 'scope' but 'call'. If the library keeps it, say 'kept'.");
  }
  return { type: shaped, ...(holdsCallbacks && hint.owner !== undefined && { lifetime: lifetimeOf(hint, context) }) };
}

/** The type of the value that the library writes through an `out` parameter. */
function output(parameter: Parameter, { out: _, ...hint }: ValueHint, context: HintContext): number {
  const { types, textBuffers } = context.lookup.draft;
  const place = placeOf(parameter.type, hint, context);
  if (place === undefined) {
    throw new HintMismatch("only a pointer to what is not const can be 'out'.");
  }
  const view = pointerViewOf(types, parameter.type);
  if (pointerViewOf(types, place)) {
    return reshape(place, view?.target === 0 ? { ...hint, to: undefined } : hint, 'result', context);
  }

  const length = context.lengthOf(hint) ?? view?.pointer?.length;
  const isText = textBuffers?.has(parameter) === true && hint.as !== 'value';
  if (!length && !isText && place !== 0) {
    const extra = { ...hint, as: hint.as === 'value' ? undefined : hint.as };
    allowOnly(
      extra,
      types.at(place).$case === 'classType' ? ['to', 'free'] : ['to'],
      "an 'out' value that has no 'length'",
    );
    return copyable(place, context);
  }
  allowOnly(hint, ['as', 'to', 'length', 'times', 'used'], "an 'out' buffer");
  if (!length) throw new HintMismatch("an 'out' buffer needs a 'length', which is its capacity.");
  if (length.source?.$case === 'result') {
    throw new HintMismatch("the capacity is needed before the call. Put 'return' in 'used'.");
  }
  const used = hint.used === undefined ? undefined : context.lengthOf({ length: hint.used });
  const as = hint.as ?? (isText && !used ? 'text' : 'array');
  if (as === 'text' && used) throw new HintMismatch("text ends at its zero, so it has no 'used'.");
  return inPlace(place, as, context, length, used ?? (isCountedByReference(length, context) ? length : undefined));
}

/**
 * The type that the library can write through a parameter. Undefined unless it is a cell, or a
 * pointer that is not const.
 */
function placeOf(type: number, { to }: ValueHint, { lookup }: HintContext): number | undefined {
  const kind = lookup.draft.types.at(type);
  if (kind.$case !== 'cell' && (kind.$case !== 'pointer' || kind.value.constant)) return undefined;
  return to && !pointerViewOf(lookup.draft.types, kind.value.target) ? lookup.type(to) : kind.value.target;
}

/**
 * Whether a length is passed by pointer, as in `(buffer, size_t *size)`, so that the library can
 * say how much it used.
 */
function isCountedByReference(length: Length | undefined, { lookup, siblings }: HintContext): boolean {
  const counter = length?.source?.$case === 'parameter' ? siblings[length.source.value] : undefined;
  return counter !== undefined && integerTargetOf(lookup.draft.types, counter.type) !== undefined;
}

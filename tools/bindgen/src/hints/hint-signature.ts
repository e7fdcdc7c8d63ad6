import { type Parameter, Scope, Signature } from '#client';
import type { HintWord, ValueHint } from '../config/native-hints-schema.js';
import type { AnnotatedValue } from '../contract/annotation.js';
import type { TypeTable } from '../contract/type-table.js';
import type { Hinted } from '../inference/hinted.js';
import { inferLengths } from '../inference/infer-lengths.js';
import { withoutUserData } from '../inference/user-data.js';
import { isPattern, matcher } from '../names/pattern.js';
import { CONVENTIONS, hasConventions } from '../target/conventions.js';
import { applyAnnotations } from './apply-annotations.js';
import { hideLengths } from './hide-lengths.js';
import { allowOnly, expandShorthand, HintContext } from './hint-context.js';
import { lifetimeOf } from './hint-ownership.js';
import { hintParameter } from './hint-parameter.js';
import { HintMismatch, HintTracker } from './hint-tracker.js';
import type { Lookup } from './lookup.js';
import { reshape } from './reshape.js';

/**
 * The hints that one entry of the options has for a signature. Several patterns may match one
 * function, and each is a layer. `path` names the entry in messages.
 */
export interface HintLayer {
  readonly path: string;
  readonly params?: Record<string, HintWord | ValueHint> | undefined;
  readonly returns?: HintWord | ValueHint | undefined;
}

/** How a signature is called, and what is needed to apply hints to it. */
export interface SignatureUse {
  readonly lookup: Lookup;
  readonly tracker: HintTracker;
  /** Whether the library calls it, as opposed to the client. */
  readonly isCallback?: boolean;
  readonly hasReceiver?: boolean;
  /** The SAL annotations of its parameters, by index. */
  readonly annotations: readonly (AnnotatedValue | undefined)[];
  /** Receives a sentence for each annotation. */
  readonly notes?: string[];
}

/**
 * Changes a signature in place. For each parameter and for the result, the last layer that fits it
 * wins. A parameter that no layer has a hint for is described by its annotation.
 */
export function hintSignature(signature: Signature, layers: readonly HintLayer[], use: SignatureUse): Hinted {
  const { lookup, tracker, isCallback, hasReceiver = false } = use;
  const { parameters } = signature;
  const context = new HintContext(lookup, 'parameter', parameters, { result: signature.result, hasReceiver });
  const decided = new Map<number, { hint: ValueHint; changes: Partial<Parameter> }>();
  let result: { hint: ValueHint; type: number } | undefined;
  for (const { path, params = {}, returns } of layers) {
    for (const [key, written] of patternsFirst(params)) {
      const at = `${path}.params.${key}`;
      const hint = expandShorthand(written);
      for (const index of indexesOf(key, context, tracker, at)) {
        tracker.attempt(at, () =>
          decided.set(index, { hint, changes: changesOf(parameters[index] as Parameter, hint, context, isCallback) }),
        );
      }
    }
    if (returns === undefined) continue;
    const hint = expandShorthand(returns);
    tracker.attempt(`${path}.returns`, () => {
      result = { hint, type: hintValue(signature.result, hint, isCallback ? 'callbackResult' : 'result', context) };
    });
  }
  const { settled, notes } = applyAnnotations({
    context,
    // A macro that stands for a function has already given some parameters their constants.
    all: use.annotations.map((annotation, index) => (parameters[index]?.role ? undefined : annotation)),
    direction: isCallback ? 'callbackArgument' : 'argument',
    hinted: new Set(decided.keys()),
    apply: (index, hint, type) => {
      const changes = meaningOf({ ...(parameters[index] as Parameter), type }, hint, context, isCallback ?? false);
      decided.set(index, { hint, changes });
    },
  });
  use.notes?.push(...notes);
  for (const [index, { changes }] of decided) {
    Object.assign(parameters[index] as Parameter, changes);
  }
  signature.result = result?.type ?? signature.result;
  const hinted = new Map([...decided].map(([index, { hint }]) => [index, hint]));
  hideLengths(signature, new Set(hinted.keys()), lookup.draft.types);
  applyToCallbacks(signature, hinted, lookup.draft.types);
  for (const [index, hint] of settled) hinted.set(index, { ...hint, ...hinted.get(index) });
  return { parameters: hinted, result: result?.hint };
}

/** The type of a result, a field or a variable, as a hint describes it. */
export function hintValue(
  type: number,
  hint: ValueHint,
  direction: 'result' | 'callbackResult' | 'stored',
  context: HintContext,
): number {
  if (context.lookup.draft.types.at(type).$case !== 'function') {
    return reshape(type, hint, direction, context);
  }
  allowOnly(hint, ['params', 'returns', 'convention', 'onThrow'], 'this function pointer');
  return hintCallback(type, hint, context.lookup);
}

/**
 * Orders hints for applying, patterns first. Later hints override earlier ones, so an exact name
 * wins over a pattern, and a later pattern over an earlier one.
 */
export function patternsFirst<THint>(hints: Record<string, THint>): [string, THint][] {
  return Object.entries(hints).sort(([a], [b]) => Number(isPattern(b)) - Number(isPattern(a)));
}

/**
 * The indexes of the parameters or fields that a key names. A key that names none is reported to
 * the tracker.
 */
export function indexesOf(key: string, context: HintContext, tracker: HintTracker, path: string): number[] {
  const matches = matcher([key]);
  const found = context.siblings.flatMap(({ name }, index) => (isPattern(key) && matches(name) ? index : []));
  try {
    return found.length > 0 ? found : [context.indexOf(key)];
  } catch (error) {
    if (!(error instanceof HintMismatch)) throw error;
    tracker.refuse(path, error.message);
    return [];
  }
}

/** Returns the changes that a hint makes to a parameter, its new name included. */
function changesOf(
  parameter: Parameter,
  { name, ...hint }: ValueHint,
  context: HintContext,
  isCallback = false,
): Partial<Parameter> {
  const isTaken = context.siblings.some((other) => other !== parameter && other.name === name);
  if (isTaken) throw new HintMismatch(`another parameter is called '${name}'.`);
  return { name: name ?? parameter.name, ...meaningOf(parameter, hint, context, isCallback) };
}

/** Returns the changes that a hint makes to a parameter's type, role and lifetime. */
function meaningOf(
  parameter: Parameter,
  hint: ValueHint,
  context: HintContext,
  isCallback: boolean,
): Partial<Parameter> {
  const isFunction = context.lookup.draft.types.at(parameter.type).$case === 'function';
  if (!isFunction || hint.constant !== undefined || hint.destructor) {
    return hintParameter(parameter, hint, isCallback ? 'callbackArgument' : 'argument', context);
  }
  allowOnly(hint, ['params', 'returns', 'convention', 'onThrow', 'scope', 'owner', 'ownership'], 'a callback');
  return {
    type: hintCallback(parameter.type, hint, context.lookup),
    lifetime: lifetimeOf(hint, context) ?? parameter.lifetime,
  };
}

/** Applies the nested `params`, `returns`, `convention` and `onThrow` hints to a function pointer's type. */
function hintCallback(type: number, { params, returns, convention, onThrow }: ValueHint, lookup: Lookup): number {
  const { types } = lookup.draft;
  const signature = Signature.fromPartial(types.at(type).value as Signature);
  if (convention && hasConventions(types.target) && !signature.open) signature.convention = CONVENTIONS[convention];
  if (onThrow) signature.unwinds = true;
  const annotations = lookup.draft.annotations?.callbacks.get(type) ?? [];
  if (!params && !returns && !annotations.some(Boolean)) return types.add({ $case: 'function', value: signature });
  const tracker = new HintTracker();
  const hinted = hintSignature(signature, [{ path: 'its callback', params, returns }], {
    lookup,
    tracker,
    annotations,
    isCallback: true,
  });
  const [fault] = tracker.faults();
  if (fault) throw new HintMismatch(fault.replace('its callback.', "in the callback's "));
  inferLengths(types, signature, hinted.parameters);
  return types.add({ $case: 'function', value: signature });
}

/**
 * Carries `userData` and `destructor` hints over to the callbacks in the same signature. The first
 * hides their user data, and the second lets the library end their lifetime.
 */
function applyToCallbacks({ parameters }: Signature, hinted: ReadonlyMap<number, ValueHint>, types: TypeTable): void {
  const hints = [...hinted.values()];
  for (const parameter of parameters.filter(({ role, type }) => !role && types.at(type).$case === 'function')) {
    if (hints.some(({ userData }) => userData)) {
      parameter.type = withoutUserData(types, parameter.type);
    }
    if (hints.some(({ destructor }) => destructor)) {
      parameter.lifetime = { scope: Scope.LIBRARY, party: undefined };
    }
  }
}

import { type Parameter, Scope, Signature } from '#client';
import type { HintWord, ValueHint } from '../config/native-hints-schema.js';
import { isPattern, matcher } from '../native/pattern.js';
import type { TypeTable } from '../type-table.js';
import { hideLengths } from './hide-lengths.js';
import { hintParameter } from './hint-parameter.js';
import type { Hinted } from './hinted.js';
import { lifetimeOf } from './holding.js';
import { inferLengths } from './infer-lengths.js';
import type { Lookup } from './lookup.js';
import { Ledger, Misfit } from './misfit.js';
import { reshape } from './reshape.js';
import { allowOnly, Site, spelledOut } from './site.js';
import { withoutUserData } from './user-data.js';

/** One entry's hints for a signature. `path` is where the options have them. */
export interface Layer {
  readonly path: string;
  readonly params?: Record<string, HintWord | ValueHint> | undefined;
  readonly returns?: HintWord | ValueHint | undefined;
}

export interface SignatureUse {
  readonly lookup: Lookup;
  readonly ledger: Ledger;
  /** The library calls it, rather than the client. */
  readonly isCallback?: boolean;
  readonly hasReceiver?: boolean;
}

/** Changes a signature in place. For each parameter and for the result, the last layer that fits it wins. */
export function hintSignature(signature: Signature, layers: readonly Layer[], use: SignatureUse): Hinted {
  const { lookup, ledger, isCallback, hasReceiver = false } = use;
  const { parameters } = signature;
  const site = new Site(lookup, 'parameter', parameters, { result: signature.result, hasReceiver });
  const decided = new Map<number, { hint: ValueHint; changes: Partial<Parameter> }>();
  let result: { hint: ValueHint; type: number } | undefined;
  for (const { path, params = {}, returns } of layers) {
    for (const [key, written] of patternsFirst(params)) {
      const [at, hint] = [`${path}.params.${key}`, spelledOut(written)];
      for (const index of indexesOf(key, site, ledger, at)) {
        ledger.attempt(at, () =>
          decided.set(index, { hint, changes: changesOf(parameters[index] as Parameter, hint, site, isCallback) }),
        );
      }
    }
    if (returns === undefined) continue;
    const hint = spelledOut(returns);
    ledger.attempt(`${path}.returns`, () => {
      result = { hint, type: hintValue(signature.result, hint, isCallback ? 'answer' : 'result', site) };
    });
  }
  for (const [index, { changes }] of decided) Object.assign(parameters[index] as Parameter, changes);
  signature.result = result?.type ?? signature.result;
  const hinted = new Map([...decided].map(([index, { hint }]) => [index, hint]));
  hideLengths(signature, new Set(hinted.keys()), lookup.draft.types);
  tieCallbacks(signature, hinted, lookup.draft.types);
  return { parameters: hinted, result: result?.hint };
}

/** The type of a result, a field or a variable, as a hint describes it. */
export function hintValue(
  type: number,
  hint: ValueHint,
  direction: 'result' | 'answer' | 'stored',
  site: Site,
): number {
  if (site.lookup.draft.types.at(type).$case !== 'function') return reshape(type, hint, direction, site);
  allowOnly(hint, ['params', 'returns'], 'this function pointer');
  return hintCallback(type, hint, site.lookup);
}

/** So that a name wins over a pattern, and a later pattern over an earlier. */
export function patternsFirst<THint>(hints: Record<string, THint>): [string, THint][] {
  return Object.entries(hints).sort(([a], [b]) => Number(isPattern(b)) - Number(isPattern(a)));
}

/** The parameters or the fields that a key names. */
export function indexesOf(key: string, site: Site, ledger: Ledger, path: string): number[] {
  const matches = matcher([key]);
  const found = site.neighbours.flatMap(({ name }, index) => (isPattern(key) && matches(name) ? index : []));
  try {
    return found.length > 0 ? found : [site.indexOf(key)];
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    ledger.refuse(path, error.message);
    return [];
  }
}

function changesOf(
  parameter: Parameter,
  { name, ...hint }: ValueHint,
  site: Site,
  isCallback = false,
): Partial<Parameter> {
  const isTaken = site.neighbours.some((other) => other !== parameter && other.name === name);
  if (isTaken) throw new Misfit(`another parameter is called '${name}'.`);
  return { name: name ?? parameter.name, ...meaningOf(parameter, hint, site, isCallback) };
}

function meaningOf(parameter: Parameter, hint: ValueHint, site: Site, isCallback: boolean): Partial<Parameter> {
  const isFunction = site.lookup.draft.types.at(parameter.type).$case === 'function';
  if (!isFunction || hint.constant !== undefined || hint.destructor) {
    return hintParameter(parameter, hint, isCallback ? 'offer' : 'argument', site);
  }
  allowOnly(hint, ['params', 'returns', 'scope', 'owner', 'ownership'], 'a callback');
  return {
    type: hintCallback(parameter.type, hint, site.lookup),
    lifetime: lifetimeOf(hint, site) ?? parameter.lifetime,
  };
}

function hintCallback(type: number, { params, returns }: ValueHint, lookup: Lookup): number {
  if (!params && !returns) return type;
  const { types } = lookup.draft;
  const signature = Signature.fromPartial(types.at(type).value as Signature);
  const ledger = new Ledger();
  const hinted = hintSignature(signature, [{ path: 'its callback', params, returns }], {
    lookup,
    ledger,
    isCallback: true,
  });
  const [fault] = ledger.faults();
  if (fault) throw new Misfit(fault.replace('its callback.', "in the callback's "));
  inferLengths(types, signature, hinted.parameters);
  return types.add({ $case: 'function', value: signature });
}

/** User data and a destructor concern the call's callbacks too. */
function tieCallbacks({ parameters }: Signature, hinted: ReadonlyMap<number, ValueHint>, types: TypeTable): void {
  const hints = [...hinted.values()];
  for (const parameter of parameters.filter(({ role, type }) => !role && types.at(type).$case === 'function')) {
    if (hints.some(({ userData }) => userData)) parameter.type = withoutUserData(types, parameter.type);
    if (hints.some(({ destructor }) => destructor)) parameter.lifetime = { scope: Scope.LIBRARY, party: undefined };
  }
}

import { type Length, type Parameter, Role } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import { freeOf, lifetimeOf } from './holding.js';
import { amended, integerBehind, isIntegral, pointing } from './kinds.js';
import { Misfit } from './misfit.js';
import { copyable, inPlace, reshape } from './reshape.js';
import { allowOnly, type Site } from './site.js';

/** What a hint changes in a parameter. `direction` is `'offer'` for a callback's own. */
export function hintParameter(
  parameter: Parameter,
  hint: ValueHint,
  direction: 'argument' | 'offer',
  site: Site,
): Partial<Parameter> {
  const { types } = site.lookup.draft;
  const { type } = parameter;
  const kind = types.at(type);
  if (hint.constant !== undefined || hint.userData) {
    allowOnly(hint, ['constant', 'userData'], 'a parameter that leaves the signature');
    const isAddress = kind.$case === 'function' || pointing(types, type) !== undefined;
    if (!isAddress && !isIntegral(types, type))
      throw new Misfit('only an integer or a pointer can be given a constant.');
    return { role: Role.CONSTANT, constant: site.lookup.integer(hint.constant ?? 0) };
  }
  if (hint.destructor) {
    allowOnly(hint, ['destructor'], 'a destructor');
    if (kind.$case !== 'function' || direction === 'offer') throw new Misfit('it is not a function pointer.');
    return { role: Role.DESTRUCTOR };
  }
  if (direction === 'offer')
    return { type: reshape(type, hint.out ? { ...hint, out: false, as: 'value' } : hint, direction, site) };
  if (hint.out) {
    const target = output(parameter, hint, site);
    // A struct is the host's own memory, so what is freed is what it points to.
    const free = types.at(target).$case === 'classType' ? freeOf(hint, 'result', site) : undefined;
    return { role: Role.OUTPUT, type: types.add({ $case: 'cell', value: { target, free } }) };
  }

  const place = placeOf(type, hint, site);
  const gives = hint.free || hint.ownership === 'owned' || hint.ownership === 'borrowed';
  const describesContent =
    gives || hint.as === 'text' || hint.as === 'bytes' || (hint.as === 'pointer' && hint.length === undefined);
  if (place !== undefined && pointing(types, place) && describesContent) {
    const content = reshape(place, hint, 'result', site);
    const isBare = kind.$case === 'pointer' && !hint.free && hint.length === undefined;
    return {
      type: isBare
        ? amended(types, kind.value, { target: content })
        : types.add({ $case: 'cell', value: { target: content } }),
    };
  }
  // A struct may hold callbacks, which are then what has the scope.
  const holdsCallbacks = types.at(pointing(types, type)?.target ?? type).$case === 'classType';
  if (hint.scope && holdsCallbacks) {
    const { scope: _, owner, ...rest } = hint;
    return {
      lifetime: lifetimeOf(hint, site),
      type: reshape(type, rest.ownership ? { ...rest, owner } : rest, direction, site),
    };
  }
  const isWrittenBack = place !== undefined && !hint.as && isCountedByReference(site.lengthOf(hint), site);
  const shaped = reshape(type, isWrittenBack ? { ...hint, as: 'pointer' } : hint, direction, site);
  if (hint.scope && types.at(shaped).$case === 'pointer')
    throw new Misfit("a pointer has no 'scope'. If the library keeps it, say 'kept'.");
  return { type: shaped, ...(holdsCallbacks && hint.owner !== undefined && { lifetime: lifetimeOf(hint, site) }) };
}

/** What the library writes through an `out` parameter. */
function output(parameter: Parameter, { out: _, ...hint }: ValueHint, site: Site): number {
  const { types, textBuffers } = site.lookup.draft;
  const place = placeOf(parameter.type, hint, site);
  if (place === undefined) throw new Misfit("only a pointer to what is not const can be 'out'.");
  const view = pointing(types, parameter.type);
  if (pointing(types, place))
    return reshape(place, view?.target === 0 ? { ...hint, to: undefined } : hint, 'result', site);

  const length = site.lengthOf(hint) ?? view?.pointer?.length;
  const isText = textBuffers?.has(parameter) === true && hint.as !== 'value';
  if (!length && !isText && place !== 0) {
    const extra = { ...hint, as: hint.as === 'value' ? undefined : hint.as };
    allowOnly(
      extra,
      types.at(place).$case === 'classType' ? ['to', 'free'] : ['to'],
      "an 'out' value that has no 'length'",
    );
    return copyable(place, site);
  }
  allowOnly(hint, ['as', 'to', 'length', 'times', 'used'], "an 'out' buffer");
  if (!length) throw new Misfit("an 'out' buffer needs a 'length', which is its capacity.");
  if (length.source?.$case === 'result')
    throw new Misfit("the capacity is needed before the call. Put 'return' in 'used'.");
  const used = hint.used === undefined ? undefined : site.lengthOf({ length: hint.used });
  const as = hint.as ?? (isText && !used ? 'text' : 'array');
  if (as === 'text' && used) throw new Misfit("text ends at its zero, so it has no 'used'.");
  return inPlace(place, as, site, length, used ?? (isCountedByReference(length, site) ? length : undefined));
}

/** The type that a parameter lets the library write, if it does. */
function placeOf(type: number, { to }: ValueHint, { lookup }: Site): number | undefined {
  const kind = lookup.draft.types.at(type);
  if (kind.$case !== 'cell' && (kind.$case !== 'pointer' || kind.value.constant)) return undefined;
  return to && !pointing(lookup.draft.types, kind.value.target) ? lookup.type(to) : kind.value.target;
}

/** As in `(buffer, size_t *size)`, where the library says how much it used. */
function isCountedByReference(length: Length | undefined, { lookup, neighbours }: Site): boolean {
  const counter = length?.source?.$case === 'parameter' ? neighbours[length.source.value] : undefined;
  return counter !== undefined && integerBehind(lookup.draft.types, counter.type) !== undefined;
}

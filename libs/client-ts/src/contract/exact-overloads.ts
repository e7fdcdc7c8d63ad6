import { type Member, type Parameter, Primitive } from '../generated/outrigger/v1/contract.js';
import type { Catalog } from './catalog.js';
import { argumentsAs } from './generic-arguments.js';
import { visibleParameters } from './parameters.js';

// A parameter that takes conversions ranks by them, which says nothing of how exactly it takes a handle. These do.

/** By a parameter's position: alternatives of its type. */
export type Conversions = ReadonlyMap<number, ReadonlySet<number>>;

/** Whether `a` takes what `b` does, but for classes that derive from those of `b`. */
export function isNarrower(catalog: Catalog, a: Member, b: Member): boolean {
  const differing = differingTypes(catalog, a, b);
  return differing.length > 0 && differing.every(({ ours, theirs }) => derives(catalog, ours, theirs));
}

/** The conversions that `member` leaves alone, since one of `overloads` takes that class as it is. */
export function needlessConversions(catalog: Catalog, member: Member, overloads: readonly Member[]): Conversions {
  const needless = new Map<number, Set<number>>();
  for (const other of takesConversions(catalog, member) ? overloads : []) {
    const found = differingTypes(catalog, member, other).map(({ position, ours, theirs }) => {
      const declared = declaredClass(catalog, theirs);
      const [, ...sources] = alternativesOf(catalog, ours);
      return { position, source: sources.find((each) => declared && declaredClass(catalog, each) === declared) };
    });
    if (found.some(({ source }) => source === undefined)) continue;
    for (const { position, source = 0 } of found) needless.set(position, new Set(needless.get(position)).add(source));
  }
  return needless;
}

export function takesConversions(catalog: Catalog, member: Member): boolean {
  return parametersOf(member).some(({ type }) => alternativesOf(catalog, type).length > 1);
}

/** The declared type comes first. */
export function alternativesOf(catalog: Catalog, type: number): readonly number[] {
  const kind = catalog.kind(type);
  if (kind.$case === 'optional') return alternativesOf(catalog, kind.value.value);
  return kind.$case === 'choice' ? kind.value.alternatives : [type];
}

function parametersOf({ signature }: Member): Parameter[] {
  return visibleParameters(signature).map(({ parameter }) => parameter);
}

/** Where two overloads declare different types. Nowhere, if no call has the right number of arguments for both. */
function differingTypes(catalog: Catalog, a: Member, b: Member) {
  const [left, right] = [parametersOf(a), parametersOf(b)];
  const surplus = [...left.slice(right.length), ...right.slice(left.length)];
  if (surplus.some(({ optional, rest }) => !optional && !rest)) return [];
  const declared = (type: number) => declaredClass(catalog, type) ?? alternativesOf(catalog, type)[0];
  return left.flatMap(({ type: ours }, position) => {
    const theirs = right[position]?.type ?? ours;
    return declared(ours) === declared(theirs) ? [] : { position, ours, theirs };
  });
}

/** The class, or instance of a generic one, whose handles a type takes with no conversion. */
function declaredClass(catalog: Catalog, type: number): number | undefined {
  const [declared = type] = alternativesOf(catalog, type);
  const kind = catalog.kind(declared);
  const target = kind.$case === 'pointer' ? kind.value.target : declared;
  return catalog.classOf(target) && target;
}

function derives(catalog: Catalog, derivedType: number, baseType: number): boolean {
  const [derived, base] = [declaredClass(catalog, derivedType), declaredClass(catalog, baseType)];
  if (!derived || !base || !catalog.ancestors(derived).includes(catalog.definition(base), 1)) return false;
  const kind = catalog.kind(base);
  const given = argumentsAs(catalog, { type: derived, arguments: [] }, catalog.definition(base));
  return (kind.$case === 'instance' ? kind.value.arguments : []).every((wanted, index) => {
    const { $case, value } = catalog.kind(wanted);
    return $case === 'variable' || value === Primitive.ANY || catalog.definition(wanted) === given[index]?.type;
  });
}

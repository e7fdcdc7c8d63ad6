import { type Member, type Parameter, Primitive } from '../generated/outrigger/v1/contract.js';
import type { Catalog } from './catalog.js';
import { argumentsAs } from './generic-arguments.js';
import { outputsOf, visibleParameters } from './parameters.js';

// Overloads are mostly ordered by the ranks of their parameters. But a parameter that takes
// implicit conversions is ranked by those, and a rest parameter is ranked last, so neither rank
// says how exactly it matches an object. The functions here compare such overloads directly.

/** Some of the alternatives of each parameter's type, by the parameter's position. */
export type Conversions = ReadonlyMap<number, ReadonlySet<number>>;

/** Whether a call tries `a` before `b`, whatever their ranks. */
export function precedes(catalog: Catalog, a: Member, b: Member): boolean {
  return isNarrower(catalog, a, b) || hasFewerOutputs(a, b);
}

/**
 * Whether `precedes` may disagree with the ranks about this overload. If it cannot for any of a
 * method's overloads, the ranks alone decide.
 */
export function mayReorder(catalog: Catalog, member: Member): boolean {
  return (
    takesConversions(catalog, member) ||
    parametersOf(member).some(({ rest }) => rest) ||
    outputsOf(member.signature).length > 0
  );
}

/** Whether `a` takes the arguments of `b`, with defaults for the rest, and has fewer outputs. */
function hasFewerOutputs(a: Member, b: Member): boolean {
  if (outputsOf(a.signature).length >= outputsOf(b.signature).length) return false;
  const [ours, theirs] = [parametersOf(a), parametersOf(b)];
  return (
    ours.length > theirs.length &&
    ours.every(({ type, optional }, at) => (theirs[at] ? theirs[at].type === type : optional))
  );
}

/**
 * Whether `a` is more specific than `b`: wherever their parameter types differ, that of `a` derives
 * from that of `b`.
 */
function isNarrower(catalog: Catalog, a: Member, b: Member): boolean {
  const differing = differingTypes(catalog, a, b);
  return differing.length > 0 && differing.every(({ ours, theirs }) => derives(catalog, ours, theirs));
}

/**
 * The implicit conversions that `member` should skip, because another of `overloads` takes that
 * class with no conversion.
 */
export function needlessConversions(catalog: Catalog, member: Member, overloads: readonly Member[]): Conversions {
  const needless = new Map<number, Set<number>>();
  if (!takesConversions(catalog, member)) return needless;
  const own = parametersOf(member);
  for (const other of overloads) {
    // At each position where the two differ, find the conversion from the class that `other` takes.
    const found = differingTypes(catalog, member, other).map(({ position, ours, theirs }) => {
      const declared = declaredClass(catalog, theirs);
      const [, ...sources] = ours === own[position]?.type ? alternativesOf(catalog, ours) : [];
      const source = sources.find((each) => declared && declaredClass(catalog, each) === declared);
      return { position, source };
    });
    // `other` only makes these conversions needless if it covers every difference.
    if (found.some(({ source }) => source === undefined)) continue;
    for (const { position, source = 0 } of found) {
      needless.set(position, new Set(needless.get(position)).add(source));
    }
  }
  return needless;
}

function takesConversions(catalog: Catalog, member: Member): boolean {
  return parametersOf(member).some(({ type }) => alternativesOf(catalog, type).length > 1);
}

/** The types that a parameter accepts: the declared type, and then those that convert to it. */
export function alternativesOf(catalog: Catalog, type: number): readonly number[] {
  const kind = catalog.kind(type);
  if (kind.$case === 'optional') return alternativesOf(catalog, kind.value.value);
  return kind.$case === 'choice' ? kind.value.alternatives : [type];
}

function parametersOf({ signature }: Member): Parameter[] {
  return visibleParameters(signature).map(({ parameter }) => parameter);
}

/**
 * The positions at which two overloads declare different types. There are none if no call has the
 * right number of arguments for both.
 */
function differingTypes(catalog: Catalog, a: Member, b: Member) {
  const [left, right] = [parametersOf(a), parametersOf(b)];
  const declared = (type: number) => declaredClass(catalog, type) ?? alternativesOf(catalog, type)[0];
  const differing = [];
  const longer = left.length > right.length ? left : right;
  for (const [position, { optional, rest }] of longer.entries()) {
    const [ours, theirs] = [typeAt(catalog, left, position), typeAt(catalog, right, position)];
    if (ours === undefined || theirs === undefined) return optional || rest ? differing : [];
    if (declared(ours) !== declared(theirs)) differing.push({ position, ours, theirs });
  }
  return differing;
}

/** The type of the argument at a position. A rest parameter takes its elements one by one. */
function typeAt(catalog: Catalog, parameters: readonly Parameter[], position: number): number | undefined {
  const last = parameters.at(-1);
  if (!last?.rest || position < parameters.length - 1) return parameters[position]?.type;
  const kind = catalog.kind(alternativesOf(catalog, last.type)[0] ?? 0);
  return kind.$case === 'sequence' ? kind.value.element : undefined;
}

/** The class, or instance of a generic one, whose handles a type takes with no conversion. */
function declaredClass(catalog: Catalog, type: number): number | undefined {
  const [declared = type] = alternativesOf(catalog, type);
  const kind = catalog.kind(declared);
  const target = kind.$case === 'pointer' ? kind.value.target : declared;
  return catalog.classOf(target) && target;
}

/** Whether the first type derives from the second, with matching generic arguments. */
function derives(catalog: Catalog, derivedType: number, baseType: number): boolean {
  if (isAnything(catalog, baseType)) return !isAnything(catalog, derivedType);
  const [derived, base] = [declaredClass(catalog, derivedType), declaredClass(catalog, baseType)];
  if (!derived || !base || !catalog.ancestors(derived).includes(catalog.definition(base), 1)) {
    return false;
  }
  const kind = catalog.kind(base);
  const given = argumentsAs(catalog, { type: derived, arguments: [] }, catalog.definition(base));
  return (kind.$case === 'instance' ? kind.value.arguments : []).every(
    (wanted, index) => isAnything(catalog, wanted) || catalog.definition(wanted) === given[index]?.type,
  );
}

/** Whether a type takes any value, as `object` and a generic parameter do. */
function isAnything(catalog: Catalog, type: number): boolean {
  const { $case, value } = catalog.kind(alternativesOf(catalog, type)[0] ?? 0);
  return $case === 'variable' || value === Primitive.ANY;
}

import { type Member, Primitive, Role } from '../generated/outrigger/v1/contract.js';
import type { Catalog } from './catalog.js';
import { mayReorder, precedes } from './exact-overloads.js';
import { outputsOf, visibleParameters } from './parameters.js';

/**
 * An overload to be ordered. An extension method is offered on a handle, which becomes its first
 * argument.
 */
interface Candidate {
  readonly member: Member;
  readonly extension: boolean;
}

/**
 * Orders overloads, the most exact first. A call takes the first that its arguments fit, and so
 * does TypeScript, which is why typings and the run time agree. As in C#, an extension is a last
 * resort.
 */
export function inCallOrder<TItem extends Candidate>(catalog: Catalog, overloads: readonly TItem[]): TItem[] {
  const waiting = overloads.toSorted(
    (a, b) => Number(a.extension) - Number(b.extension) || compareOverloads(catalog, a.member, b.member),
  );
  if (!waiting.some(({ member }) => mayReorder(catalog, member))) return waiting;
  // Ranks do not settle every pair. So take the overloads in rank order, but hold each back until
  // those that must precede it are placed.
  const earlier = new Map(
    waiting.map((item) => [
      item,
      waiting.filter((other) => other.extension === item.extension && precedes(catalog, other.member, item.member)),
    ]),
  );
  const ordered = new Set<TItem>();
  while (waiting.length > 0) {
    const next = waiting.findIndex((item) => earlier.get(item)?.every((other) => ordered.has(other)));
    for (const item of waiting.splice(next, 1)) ordered.add(item);
  }
  return [...ordered];
}

function compareOverloads(catalog: Catalog, a: Member, b: Member): number {
  const [left, right] = [sortKey(catalog, a), sortKey(catalog, b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (left[index] ?? 0) - (right[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Numbers that order overloads when they are compared one by one. Lower comes first. */
function sortKey(catalog: Catalog, member: Member): number[] {
  const visible = visibleParameters(member.signature).map(({ parameter }) => parameter);
  const unbounded = member.signature?.open || visible.some((parameter) => parameter.rest);
  return [
    unbounded ? 1 : 0,
    ...visible.map((parameter) => rank(catalog, parameter.type)),
    // Ranks are positive, so this zero puts the shorter of two lists that start alike first.
    0,
    member.typeParameters.length,
    outputsOf(member.signature).length,
    // If two look the same to a caller, prefer the one with a result, and then the one that can be
    // cancelled.
    member.signature?.result ? 0 : 1,
    member.signature?.parameters.some(({ role }) => role === Role.CANCELLATION) ? 0 : 1,
  ];
}

/**
 * Where a JavaScript value fits several types, it means the first of these, as a literal would in
 * C# or C++.
 */
const primitiveOrder = [
  Primitive.BOOL,
  Primitive.INT32,
  Primitive.FLOAT64,
  Primitive.INT64,
  Primitive.UINT32,
  Primitive.UINT64,
  Primitive.LONG_DOUBLE,
  Primitive.FLOAT32,
  Primitive.INT16,
  Primitive.UINT16,
  Primitive.UINT8,
  Primitive.INT8,
  Primitive.BIG_INTEGER,
  Primitive.CHARACTER,
  Primitive.GUID,
  Primitive.DECIMAL,
  Primitive.TIME_SPAN,
  Primitive.DATE_TIME,
  Primitive.DATE_TIME_OFFSET,
  Primitive.STREAM,
  Primitive.TYPE,
];

/** The base rank of each kind of type. A lower rank is a more exact match, and is tried first. */
const Rank = {
  text: 1,
  primitive: 10,
  enumeration: 50,
  object: 200,
  container: 300,
  choice: 500,
  anything: 900,
};

/**
 * The weight of a type's part, such as an array's element. It orders types of one kind, and is too
 * small to lift one into the next kind.
 */
const PART = 1 / 10;

/** How early a parameter of this type is tried. */
function rank(catalog: Catalog, type: number): number {
  const kind = catalog.kind(type);
  const of = (inner: number): number => rank(catalog, inner);
  switch (kind.$case) {
    case 'text':
      return Rank.text + kind.value.unitSize;
    case 'primitive': {
      const position = primitiveOrder.indexOf(kind.value);
      return position < 0 ? Rank.anything + 1 : Rank.primitive + position;
    }
    case 'enumeration':
      return Rank.enumeration;
    case 'classType':
    case 'instance':
      // A derived class has more ancestors than its base, and so comes before it.
      return Rank.object - Math.min(catalog.ancestors(type).length, 100);
    case 'pointer':
      // A typed array means the sequence, whose length the host knows, rather than a bare pointer.
      return catalog.classOf(kind.value.target)
        ? of(kind.value.target)
        : Rank.choice - 100 + of(kind.value.target) * PART;
    case 'optional':
      return of(kind.value.value) + PART;
    case 'cell':
      return Rank.container + of(kind.value.target) * PART;
    case 'sequence':
      return Rank.container + (kind.value.element ? of(kind.value.element) : Rank.anything) * PART;
    case 'map':
      return Rank.container + of(kind.value.value) * PART;
    case 'tuple':
      return Rank.container;
    case 'function':
      return Rank.container + visibleParameters(kind.value).length + (kind.value.result ? 0 : PART);
    case 'choice':
      return Rank.choice + Math.min(...kind.value.alternatives.slice(1).map(of), Rank.anything) * PART;
    case 'variable':
      return Rank.anything;
  }
}

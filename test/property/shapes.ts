// Random C types, as data.
import fc from 'fast-check';

export interface Scalar {
  readonly kind: 'scalar';
  readonly c: string;
  readonly family: 'signed' | 'unsigned' | 'real' | 'bool';
  /** Of the type, and of the values that it holds, which differ for a bit-field. */
  readonly size: number;
  readonly bits: number;
  readonly isBitField?: boolean;
}

export type Shape =
  | Scalar
  | { readonly kind: 'text' }
  | { readonly kind: 'characters'; readonly count: number }
  | { readonly kind: 'array'; readonly element: Shape; readonly count: number }
  | Aggregate;

export interface Aggregate {
  readonly kind: 'struct' | 'union';
  readonly members: readonly Member[];
  readonly attribute: string;
  /** For a union: the member that holds its value. */
  readonly active: number;
}

export interface Member {
  readonly shape: Shape;
  /** It has no name, so its own members count as those of the enclosing struct. */
  readonly isAnonymous: boolean;
}

export interface Signature {
  readonly parameters: readonly Shape[];
  readonly result: Shape;
  /** A keyword such as `__stdcall`. */
  readonly convention?: string;
}

const scalar = (c: string, family: Scalar['family'], size: number): Scalar => ({
  kind: 'scalar',
  c,
  family,
  size,
  bits: size,
});

/** Random signatures for a system whose types have these widths. */
export function signaturesFor(bits: { long: number; pointer: number; longDouble: number }): fc.Arbitrary<Signature> {
  const integers = [
    ...[8, 16, 32, 64].flatMap((size) => [
      scalar(`int${size}_t`, 'signed', size),
      scalar(`uint${size}_t`, 'unsigned', size),
    ]),
    scalar('long', 'signed', bits.long),
    scalar('size_t', 'unsigned', bits.pointer),
  ];
  const reals = [scalar('float', 'real', 32), scalar('double', 'real', 64)];
  const others = [
    scalar('_Bool', 'bool', 8),
    scalar('enum level', 'signed', 32),
    scalar('long double', 'real', bits.longDouble),
  ];

  // Floating point is frequent, since a struct's mix of it and integers decides which registers carry the struct.
  const scalars = fc.oneof(
    { arbitrary: fc.constantFrom(...integers), weight: 4 },
    { arbitrary: fc.constantFrom(...reals), weight: 4 },
    fc.constantFrom(...others),
  );
  const bitFields = fc
    .tuple(fc.constantFrom(...integers), fc.nat())
    .map(([base, width]): Shape => ({ ...base, bits: 1 + (width % base.size), isBitField: true }));
  const text = fc.constant<Shape>({ kind: 'text' });
  const characters = fc.integer({ min: 3, max: 9 }).map((count): Shape => ({ kind: 'characters', count }));
  const arrayOf = (elements: fc.Arbitrary<Shape>) =>
    fc
      .tuple(elements, fc.integer({ min: 1, max: 3 }))
      .map(([element, count]): Shape => ({ kind: 'array', element, count }));
  const attributes = fc.constantFrom('', '', '', '', '', 'packed', 'packed', 'aligned(16)', 'packed, aligned(4)');

  /** A pointer in a union is not followed, so no text is put there. */
  function aggregates(depth: number, inUnion = false): fc.Arbitrary<Aggregate> {
    return fc.constantFrom('struct', 'struct', 'struct', 'union').chain((kind: Aggregate['kind']) => {
      const overlaps = inUnion || kind === 'union';
      const nested = depth > 0 ? [aggregates(depth - 1, overlaps)] : [];
      const rare = [
        characters,
        arrayOf(scalars),
        arrayOf(arrayOf(scalars)),
        ...nested.map(arrayOf),
        ...(overlaps ? [] : [text]),
      ];
      const shapes = fc.oneof({ arbitrary: scalars, weight: 4 }, bitFields, fc.oneof(...rare), ...nested);
      const members = fc
        .tuple(shapes, fc.boolean())
        .map(([shape, wanted]) => ({ shape, isAnonymous: wanted && 'members' in shape }));
      return fc
        .tuple(fc.array(members, { minLength: 1, maxLength: 4 }), attributes, fc.nat())
        .map(([list, attribute, active]) => ({ kind, members: list, attribute, active: active % list.length }));
    });
  }

  const values = fc.oneof(
    { arbitrary: scalars, weight: 5 },
    { arbitrary: aggregates(0), weight: 3 },
    aggregates(2),
    text,
  );

  // Long enough, at times, to run out of registers.
  return fc.record({
    parameters: fc.array(values, { maxLength: 12, size: 'max' }),
    result: fc.oneof(scalars, aggregates(0), aggregates(0), aggregates(2)),
  });
}

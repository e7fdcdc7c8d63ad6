// A value of a shape, as C writes it and as JavaScript must see it.
import type { Aggregate, Scalar, Shape } from './shapes.js';

export interface Sample {
  /** Declares `name` with this type. */
  readonly declare: (name: string) => string;
  readonly value: unknown;
  /** Statements that store the value at a place, and conditions that hold if it is there. */
  readonly store: (place: string) => string[];
  readonly test: (place: string) => string[];
}

const NUMBER_ARRAYS = {
  signed: { 8: Int8Array, 16: Int16Array, 32: Int32Array, 64: BigInt64Array },
  unsigned: { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array, 64: BigUint64Array },
  real: { 32: Float32Array, 64: Float64Array },
};

export class Sampler {
  readonly #random: () => bigint;
  #names = 0;

  /** `random` gives 64 bits at a time. */
  constructor(random: () => bigint) {
    this.#random = random;
  }

  sample(shape: Shape): Sample {
    switch (shape.kind) {
      case 'scalar':
        return this.#scalar(shape);
      case 'text':
        return text(
          (name) => `const char *${name}`,
          `ü${this.#random()}`,
          (place, literal) => `${place} = ${literal};`,
        );
      case 'characters': {
        const value = `${this.#random()}`.slice(0, shape.count - 1);
        return text(
          (name) => `char ${name}[${shape.count}]`,
          value,
          (place, literal) => `strcpy(${place}, ${literal});`,
        );
      }
      case 'array':
        return this.#array(shape.element, shape.count);
      default:
        return this.#aggregate(shape);
    }
  }

  #scalar({ c, family, size, bits, isBitField }: Scalar): Sample {
    const drawn = this.#random();
    // The ends of the range are where a wrong width or sign shows.
    const pattern = [-1n, 1n << BigInt(bits - 1)][Number(drawn % 5n)] ?? drawn;
    const integer = family === 'signed' ? BigInt.asIntN(bits, pattern) : BigInt.asUintN(bits, pattern);
    const real = Number(BigInt.asIntN(size === 32 ? 24 : 53, drawn)) / 64;
    const value = { bool: drawn % 2n === 1n, real }[family] ?? (size === 64 ? integer : Number(integer));
    const literal =
      { bool: `${Number(value)}`, real: `${BigInt(real * 64)}LL / 64.0` }[family] ??
      `(${c})${BigInt.asUintN(64, integer)}ULL`;
    return {
      value,
      declare: (name) => `${c} ${name}${isBitField ? ` : ${bits}` : ''}`,
      store: (place) => [`${place} = ${literal};`],
      test: (place) => [`${place} == ${literal}`],
    };
  }

  #array(element: Shape, count: number): Sample {
    const firstName = this.#names;
    const items = Array.from({ length: count }, () => {
      // Each element has the same field names.
      this.#names = firstName;
      return this.sample(element);
    });
    const values = items.map(({ value }) => value);
    const typed = element.kind === 'scalar' ? NUMBER_ARRAYS[element.family]?.[element.size] : undefined;
    return {
      value: typed ? typed.from(values) : values,
      declare: (name) => items[0].declare(`${name}[${count}]`),
      store: (place) => items.flatMap((item, index) => item.store(`${place}[${index}]`)),
      test: (place) => items.flatMap((item, index) => item.test(`${place}[${index}]`)),
    };
  }

  #aggregate({ kind, members, attribute, active }: Aggregate): Sample {
    const all = members.map(({ shape, isAnonymous }) => ({
      name: isAnonymous ? '' : `m${this.#names++}`,
      ...this.sample(shape),
    }));
    const held = kind === 'union' ? [all[active]] : all;
    const at = (place: string, name: string) => (name ? `${place}.${name}` : place);
    const head = attribute ? `${kind} __attribute__((${attribute}))` : kind;
    return {
      value: Object.assign({}, ...held.map(({ name, value }) => (name ? { [name]: value } : value))),
      declare: (name) => `${head} { ${all.map((member) => `${member.declare(member.name)};`).join(' ')} } ${name}`,
      store: (place) => held.flatMap((member) => member.store(at(place, member.name))),
      test: (place) => held.flatMap((member) => member.test(at(place, member.name))),
    };
  }
}

function text(declare: Sample['declare'], value: string, store: (place: string, literal: string) => string): Sample {
  return {
    value,
    declare,
    store: (place) => [store(place, `"${value}"`)],
    test: (place) => [`strcmp(${place}, "${value}") == 0`],
  };
}

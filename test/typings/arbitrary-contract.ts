import fc from 'fast-check';
import {
  type Constant,
  Contract,
  type DeepPartial,
  Member,
  MemberKind,
  Primitive,
  Role,
  type Signature,
  Storage,
  Type,
} from '#client';

/** Names that a careless generator would trip on. There are few, so that they often clash and shadow each other. */
const names = [
  ...['Promise', 'Map', 'Date', 'Uint8Array', 'Float64Array', 'AsyncIterable', 'Object', 'globalThis', 'Client'],
  ...['launch', 'pool', 'then', 'then_', 'new', 'default', 'delete', 'this', 'string', 'undefined', 'type', 'NaN'],
  ...['constructor', '__proto__', 'toString', 'result', 'get', 'readonly', 'T', 'A', 'B', 'Item', 'Task$1'],
  ...['$', '$root', '$Types', '$of', '$items', 'A$Members', '0', '1e3', 'a b', 'a.b', 'operator[]', 'vector<int>'],
  ...["it's", 'back\\', '*/ throw 1 /*', 'line\nbreak', 'Jürgen', '日本', '😀', '\u2028'],
];

const docs = ['', 'Plain.', '*/ export const evil = 1; /*', '@ts-expect-error', 'a\r\nb\u2028c\0', '*', '/', '{@link'];

type Kind = DeepPartial<Type>['kind'];

/** A well-formed contract of odd shape: deep and repeated inheritance, hiding, F-bounded generics, every kind of type. */
export const arbitraryContract = fc
  .infiniteStream(fc.noBias(fc.nat()))
  .map((random) => new Builder(() => random.next().value).contract());

class Builder {
  readonly #types: Type[] = [];
  /** The index and the number of type parameters of each class. */
  readonly #classes: [type: number, arity: number][] = [];
  readonly #enumerations: number[] = [];
  readonly #native: boolean;
  readonly #names: string[];

  constructor(private readonly next: () => number) {
    this.#native = this.#chance(2);
    this.#names = this.#several(12, () => this.#pick(names)).concat('A', 'B');
    this.#add({ $case: 'primitive', value: Primitive.VOID });
  }

  contract(): Contract {
    const named = () => ({
      scope: this.#several(2, () => this.#name()),
      name: this.#chance(12) ? '' : this.#name(),
      doc: this.#pick(docs),
    });
    for (let count = 0; count < 2; count++) {
      const underlying = this.#add({ $case: 'primitive', value: this.#pick([Primitive.INT32, Primitive.UINT64]) });
      this.#enumerations.push(this.#add({ $case: 'enumeration', value: { ...named(), underlying } }));
    }
    for (let count = 0; count < 8; count++) {
      const typeParameters = this.#native ? [] : this.#several(2, () => this.#name());
      const value = {
        ...named(),
        typeParameters,
        plain: this.#chance(4),
        literal: this.#chance(4),
        snapshot: this.#chance(3),
      };
      this.#classes.push([this.#add({ $case: 'classType', value }), typeParameters.length]);
    }
    const members = Array.from({ length: 60 }, () => this.#member());
    this.#classes.forEach((_, position) => void this.#complete(position, members));
    return Contract.fromPartial({
      name: 'odd',
      library: this.#native ? { $case: 'native', value: {} } : { $case: 'dotnet', value: {} },
      members,
      constants: this.#several(12, () => this.#constant()),
      aliases: this.#several(4, () => ({ name: this.#name(), type: this.#type([0, 0]) })),
      types: this.#types,
    });
  }

  #complete(position: number, members: readonly Member[]): void {
    const [type = 0, arity = 0] = this.#classes[position] ?? [];
    const kind = this.#types[type]?.kind;
    if (kind?.$case !== 'classType') return;
    const earlier = this.#classes.slice(0, position);
    const own = members.flatMap((member, index) =>
      member.owner === type && member.instance && !member.typeParameters.length ? index : [],
    );
    Object.assign(kind.value, {
      bases: this.#several(Math.min(position, 3), () => ({ type: this.#class([arity, 0], 2, earlier) })),
      fields: this.#several(3, () => ({ name: this.#name(), type: this.#type([arity, 0]), doc: this.#pick(docs) })),
      implementable: this.#chance(2) ? { members: own, required: own.slice(1) } : undefined,
      element: this.#chance(3) ? this.#type([arity, 0]) : 0,
      stream: this.#chance(6),
    });
  }

  #member(): Member {
    const [owner, arity] = this.#chance(5) ? [0, 0] : this.#pick(this.#classes);
    const kind = this.#pick([
      ...Array(3).fill(MemberKind.UNSPECIFIED),
      MemberKind.PROPERTY,
      MemberKind.PROPERTY,
      MemberKind.EVENT,
    ]);
    const isMethod = kind === MemberKind.UNSPECIFIED;
    const typeParameters = isMethod && !this.#native && this.#chance(3) ? this.#several(2, () => this.#name()) : [];
    const signature = this.#signature([arity, typeParameters.length], 2, isMethod);
    const instance = owner !== 0 && !this.#chance(3);
    const name = this.#name();
    const receiver =
      isMethod && !instance && arity === 0 && this.#chance(2) ? this.#class([0, typeParameters.length], 1) : 0;
    if (receiver) signature.parameters?.unshift({ name: 'self', type: receiver });
    return Member.fromPartial({
      ...{ owner, name, kind, instance, typeParameters, signature, extends: receiver },
      scope: this.#several(2, () => this.#name()),
      overload: `${name}(${this.next() % 3})`,
      readOnly: this.#chance(2),
      capturesErrno: this.#chance(8),
      deprecated: this.#chance(8),
      doc: this.#pick(docs),
    });
  }

  #constant(): Constant {
    const value = this.#pick<Constant['value']>([
      ...[1, -1.5, -0, 1e21, Number.NaN, Number.NEGATIVE_INFINITY].map((value) => ({
        $case: 'number' as const,
        value,
      })),
      ...['-9223372036854775808', '18446744073709551615'].map((value) => ({ $case: 'bigInteger' as const, value })),
      { $case: 'text', value: this.#pick([...names, ...docs]) },
      { $case: 'boolean', value: false },
    ]);
    const owner = this.#pick([0, 0, ...this.#enumerations, this.#pick(this.#classes)[0]]);
    return { owner, scope: this.#several(2, () => this.#name()), name: this.#name(), value, doc: this.#pick(docs) };
  }

  #signature(variables: [number, number], depth: number, isMember = false): DeepPartial<Signature> {
    const parameters = this.#several(3, () => ({
      name: this.#chance(6) ? '' : this.#name(),
      type: this.#type(variables, depth),
      role: isMember && this.#chance(4) ? this.#pick([Role.OUTPUT, Role.LENGTH]) : Role.UNSPECIFIED,
      optional: this.#chance(4),
      rest: this.#chance(3),
      doc: this.#pick(docs),
    }));
    const result = this.#chance(3) ? 0 : this.#type(variables, depth);
    const asynchronous = !this.#native && this.#chance(4);
    return { parameters, result, asynchronous, nullable: this.#chance(2), open: this.#native && this.#chance(6) };
  }

  /** `variables` counts the generic parameters in scope: the class's, and the member's. */
  #type(variables: [number, number], depth = 2): number {
    const inner = () => this.#type(variables, depth - 1);
    const storage = this.#native ? this.#pick([Storage.POINTER, Storage.INLINE, Storage.COUNTED]) : Storage.UNSPECIFIED;
    const ofMember = this.#chance(2);
    const count = variables[Number(ofMember)] ?? 0;
    const leaves: (() => Kind | number)[] = [
      () => ({ $case: 'primitive', value: Primitive.BOOL + (this.next() % (Primitive.STREAM - Primitive.VOID)) }),
      () =>
        count
          ? { $case: 'variable', value: { index: this.next() % count, ofMember } }
          : { $case: 'text', value: { storage } },
      () => this.#pick(this.#enumerations),
    ];
    const branches: typeof leaves = [
      () => this.#class(variables, depth),
      () =>
        this.#native
          ? { $case: 'pointer', value: { target: inner(), constant: this.#chance(2) } }
          : this.#class(variables, depth),
      () => ({ $case: 'cell', value: { target: inner() } }),
      () => ({ $case: 'sequence', value: { element: this.#chance(5) ? 0 : inner(), storage, rank: this.next() % 3 } }),
      () => ({ $case: 'map', value: { key: inner(), value: inner() } }),
      () => ({ $case: 'optional', value: { value: inner() } }),
      () => ({ $case: 'tuple', value: { elements: this.#several(2, inner) } }),
      () => ({ $case: 'choice', value: { alternatives: [inner(), inner()] } }),
      () => ({ $case: 'function', value: this.#signature(variables, depth - 1) }),
    ];
    const made = this.#pick(depth > 0 && !this.#chance(3) ? branches : leaves)();
    return typeof made === 'number' ? made : this.#add(made);
  }

  #class(variables: [number, number], depth: number, among = this.#classes): number {
    const [definition, arity] = this.#pick(among);
    const args = Array.from({ length: arity }, () => this.#type(variables, depth - 1));
    return arity === 0 ? definition : this.#add({ $case: 'instance', value: { definition, arguments: args } });
  }

  #add(kind: Kind): number {
    return this.#types.push(Type.fromPartial({ kind })) - 1;
  }

  #name(): string {
    return this.#pick(this.#names);
  }

  #pick<TItem>(items: readonly TItem[]): TItem {
    return items[this.next() % items.length] as TItem;
  }

  #chance(oneIn: number): boolean {
    return this.next() % oneIn === 0;
  }

  #several<TItem>(most: number, make: () => TItem): TItem[] {
    return Array.from({ length: this.next() % (most + 1) }, make);
  }
}

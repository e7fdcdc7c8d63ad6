// Adds the shim functions with which the host copies C++ objects: into an array that a function
// takes by pointer, and into an event's item.
import { Doubt, Length, Ownership, type Signature } from '#client';
import { integerSize, pointerWith } from '../../contract/type-queries.js';
import { countsObjects } from '../../inference/length-names.js';
import type { BindingBuilder } from './binding-builder.js';
import type { BoundClass } from './class-table.js';

/** Call it when all members are bound, since only the classes that they need get these functions. */
export function bindCopies(builder: BindingBuilder): void {
  const objects = [...builder.classes.all.values()].filter(({ type }) => !type.plain);
  const byIndex = new Map(objects.map((bound) => [bound.index, bound]));
  for (const { signature, hidden, symbol } of builder.members) {
    if (signature && symbol && !hidden) bindArrays(builder, signature, byIndex);
  }
  const lent = lentToEvents(builder);
  for (const bound of objects) {
    const isLent = builder.classes.lineage(bound.source).some(({ spelling }) => lent.has(spelling));
    if (isLent && isCopyable(bound) && bound.type.release !== undefined) bindCopy(builder, bound);
  }
}

function isCopyable({ source: { traits } }: BoundClass): boolean {
  return traits?.copyable === true && traits.destructible;
}

/** Finds each pointer to objects that a parameter beside it counts, and has the host check that count. */
function bindArrays(
  builder: BindingBuilder,
  { parameters }: Signature,
  objects: ReadonlyMap<number, BoundClass>,
): void {
  const { types } = builder;
  for (const [index, parameter] of parameters.entries()) {
    const kind = types.at(parameter.type);
    const bound = kind.$case === 'pointer' && !kind.value.nonNull ? objects.get(kind.value.target) : undefined;
    if (!bound || kind.$case !== 'pointer') continue;
    const guesses = [index + 1, index - 1].flatMap((at) => {
      const counter = parameters[at];
      const isInteger = counter && integerSize(types, counter.type);
      return isInteger ? { at, verdict: countsObjects(counter.name, parameter.name, at > index) } : [];
    });
    const guess = guesses.find(({ verdict }) => verdict === 'yes') ?? guesses.find(({ verdict }) => verdict !== 'no');
    if (!guess) continue;
    const doubt = guess.verdict === 'yes' ? Doubt.UNSPECIFIED : Doubt.MEANING;
    const length = Length.fromPartial({ source: { $case: 'parameter', value: guess.at }, doubt });
    parameter.type = pointerWith(types, kind.value, { length });
    if (!isCopyable(bound)) continue;
    bound.type.arrayElement ??= builder.attempt(undefined, () => exportElement(builder, bound));
  }
}

function exportElement(builder: BindingBuilder, { source: { spelling, size, alignment } }: BoundClass) {
  const symbol = builder.export({
    name: `${spelling} element`,
    result: 'void',
    parameters: [`${spelling}* element`, `${spelling}* original`, 'bool is_new'],
    body: [
      `using Element = ${spelling};`,
      'if (original == nullptr) return element->~Element();',
      'if (is_new) return static_cast<void>(::new (element) Element(*original));',
      '[](auto& to, const auto& from) {',
      '  if constexpr (std::is_copy_assignable_v<std::decay_t<decltype(to)>>) to = from;',
      '}(*original, *element);',
    ],
  });
  return { symbol, size, alignment };
}

/** The spellings of the classes that a function with no result is lent a pointer to. */
function lentToEvents({ types, classes, members }: BindingBuilder): Set<string> {
  const handlers = [
    ...types.types.flatMap(({ kind }) => (kind?.$case === 'function' ? kind.value : [])),
    ...members.flatMap(({ signature, hooks }) => (hooks && signature ? signature : [])),
  ];
  const targets = new Set(
    handlers
      .flatMap(({ parameters, result }) => (result === 0 ? parameters.map(({ type }) => types.at(type)) : []))
      .flatMap((kind) =>
        kind.$case === 'pointer' && kind.value.ownership === Ownership.LENT ? kind.value.target : [],
      ),
  );
  return new Set([...classes.all].flatMap(([spelling, { index }]) => (targets.has(index) ? spelling : [])));
}

function bindCopy(builder: BindingBuilder, { source: { spelling, traits }, type }: BoundClass): void {
  const copy = () =>
    builder.export({
      name: `${spelling} copy`,
      result: 'void*',
      parameters: [`const ${spelling}* object`],
      body: [
        ...(traits?.polymorphic ? [`if (typeid(*object) != typeid(${spelling})) return nullptr;`] : []),
        `return new ${spelling}(*object);`,
      ],
    });
  type.copy = builder.attempt(undefined, copy) ?? '';
}

import { Base, Field, Layout } from '#client';
import type { CppType, CppVariable } from '../model.js';
import type { BoundClass } from './class-table.js';
import { nativeType } from './native-type.js';
import type { Output } from './output.js';

/** The host reads and writes a plain class's fields in place, as it does a C struct's. */
export function bindLayout(output: Output, { source, type }: BoundClass): void {
  if (!output.classes.isPlain(source)) return;
  const { spelling, size, alignment, traits } = source;
  const initialize = () =>
    output.export({
      name: `${spelling} initialize`,
      result: 'void',
      parameters: ['void* memory'],
      body: [`::new (memory) ${spelling}();`],
    });
  const hasDefaults = traits?.defaultConstructible && !traits.triviallyConstructible;
  const initializer = hasDefaults ? output.attempt(undefined, initialize) : undefined;
  type.plain = true;
  type.layout = Layout.fromPartial({ size, alignment, initializer });
  type.fields = output.classes.fieldsOf(source).map((field) => fieldOf(output, field));
}

function fieldOf(output: Output, { name, doc, type, place }: CppVariable): Field {
  // A pointer that shares its bytes may hold anything, so it is never followed as text.
  const isUncertain = place?.overlaps && type.kind === 'pointer';
  const read: CppType = isUncertain ? { ...type, target: { ...type.target, isConst: false } } : type;
  const index = nativeType(output, read, { role: 'field' });
  return Field.fromPartial({
    name,
    doc,
    type: index,
    bitOffset: BigInt(place?.bitOffset ?? 0),
    bitWidth: place?.bitWidth,
  });
}

export function bindBases(output: Output, { source, type }: BoundClass): void {
  for (const spelling of source.bases) {
    const base = output.classes.all.get(spelling);
    if (!base) continue;
    const upcast = () =>
      output.export({
        name: `${source.spelling} upcast`,
        detail: spelling,
        result: `${spelling}*`,
        parameters: [`${source.spelling}* object`],
        body: ['return object;'],
        cannotThrow: true,
      });
    const symbol = type.plain ? '' : output.attempt(undefined, upcast);
    if (symbol !== undefined) type.bases.push(Base.fromPartial({ type: base.index, upcast: symbol }));
  }
}

/** An object whose own destructor is hidden can still be deleted through a base whose destructor is virtual. */
export function bindRelease(output: Output, { source, type, index }: BoundClass): void {
  const { spelling, traits } = source;
  const through = output.classes
    .lineage(source)
    .find((each) => each.traits?.destructible && (each === source || each.traits.virtualDestructor));
  if (!through && !traits?.polymorphic) return;
  type.release = output.attempt(source.isOwn && through ? `${spelling}::~${source.name}` : undefined, () => {
    const symbol = output.export({
      name: `${spelling} delete`,
      result: 'void',
      parameters: [`${spelling}* object`],
      body: [`outrigger::destroy<${spelling}, ${through?.spelling ?? 'void'}>(object);`],
    });
    const pointer = output.types.add({ $case: 'pointer', value: { target: index } });
    const signature = { parameters: [{ name: 'object', type: pointer }] };
    return output.addMember({ owner: index, name: `~${type.name}`, hidden: true, symbol, signature });
  });
}

/** A derived class whose type information the library hides is left out. */
export function bindDowncast(output: Output, { source, type, index }: BoundClass): void {
  if (!source.traits?.polymorphic) return;
  const derived = output.classes.descendants(source).filter((each) => hasTypeInformation(output, each));
  if (derived.length === 0) return;
  const steps = derived.map(
    (each) => `if (outrigger::narrow<${source.spelling}, ${each.source.spelling}>(object)) return ${each.index};`,
  );
  const downcast = () =>
    output.export({
      name: `${source.spelling} downcast`,
      detail: steps.join(),
      result: 'std::uint32_t',
      parameters: ['void** object'],
      body: [...steps, `return ${index};`],
      cannotThrow: true,
    });
  type.downcast = output.attempt(undefined, downcast) ?? '';
}

function hasTypeInformation(output: Output, { source }: BoundClass): boolean {
  const ask = () =>
    output.export({
      name: `${source.spelling} typeid`,
      result: 'const void*',
      parameters: [],
      body: [`return &typeid(${source.spelling});`],
      cannotThrow: true,
    });
  return output.attempt(undefined, ask) !== undefined;
}

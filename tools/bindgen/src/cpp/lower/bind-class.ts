import { Base, Field, Layout } from '#client';
import type { CppType, CppVariable } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import type { BoundClass } from './class-table.js';
import { nativeType } from './native-type.js';

/** The host reads and writes a plain class's fields in place, as it does a C struct's. */
export function bindLayout(builder: BindingBuilder, { source, type }: BoundClass): void {
  if (!builder.classes.isPlain(source)) return;
  const { spelling, size, alignment, traits } = source;
  const initialize = () =>
    builder.export({
      name: `${spelling} initialize`,
      result: 'void',
      parameters: ['void* memory'],
      body: [`::new (memory) ${spelling}();`],
    });
  const hasDefaults = traits?.defaultConstructible && !traits.triviallyConstructible;
  const initializer = hasDefaults ? builder.attempt(undefined, initialize) : undefined;
  type.plain = true;
  type.layout = Layout.fromPartial({ size, alignment, initializer });
  type.fields = builder.classes.fieldsOf(source).map((field) => fieldOf(builder, field));
}

function fieldOf(builder: BindingBuilder, { name, doc, type, place }: CppVariable): Field {
  // A pointer that shares its bytes may hold anything, so it is never followed as text.
  const isUncertain = place?.overlaps && type.kind === 'pointer';
  const read: CppType = isUncertain ? { ...type, target: { ...type.target, isConst: false } } : type;
  const index = nativeType(builder, read, { role: 'field' });
  return Field.fromPartial({
    name,
    doc,
    type: index,
    bitOffset: BigInt(place?.bitOffset ?? 0),
    bitWidth: place?.bitWidth,
  });
}

export function bindBases(builder: BindingBuilder, { source, type }: BoundClass): void {
  for (const spelling of source.bases) {
    const base = builder.classes.all.get(spelling);
    if (!base) continue;
    const upcast = () =>
      builder.export({
        name: `${source.spelling} upcast`,
        detail: spelling,
        result: `${spelling}*`,
        parameters: [`${source.spelling}* object`],
        body: ['return object;'],
        cannotThrow: true,
      });
    const symbol = type.plain ? '' : builder.attempt(undefined, upcast);
    if (symbol !== undefined) type.bases.push(Base.fromPartial({ type: base.index, upcast: symbol }));
  }
}

/** An object whose own destructor is hidden can still be deleted through a base whose destructor is virtual. */
export function bindRelease(builder: BindingBuilder, { source, type, index }: BoundClass): void {
  const { spelling, traits } = source;
  const through = builder.classes
    .lineage(source)
    .find((each) => each.traits?.destructible && (each === source || each.traits.virtualDestructor));
  if (!through && !traits?.polymorphic) return;
  type.release = builder.attempt(source.isOwn && through ? `${spelling}::~${source.name}` : undefined, () => {
    const symbol = builder.export({
      name: `${spelling} delete`,
      result: 'void',
      parameters: [`${spelling}* object`],
      body: [`outrigger::destroy<${spelling}, ${through?.spelling ?? 'void'}>(object);`],
    });
    const pointer = builder.types.add({ $case: 'pointer', value: { target: index } });
    const signature = { parameters: [{ name: 'object', type: pointer }] };
    return builder.addMember({ owner: index, name: `~${type.name}`, hidden: true, symbol, signature });
  });
}

/** A derived class whose type information the library hides is left out. */
export function bindDowncast(builder: BindingBuilder, { source, type, index }: BoundClass): void {
  if (!source.traits?.polymorphic) return;
  const derived = builder.classes.descendants(source).filter((each) => hasTypeInformation(builder, each));
  if (derived.length === 0) return;
  const steps = derived.map(
    (each) => `if (outrigger::narrow<${source.spelling}, ${each.source.spelling}>(object)) return ${each.index};`,
  );
  const downcast = () =>
    builder.export({
      name: `${source.spelling} downcast`,
      detail: steps.join(),
      result: 'std::uint32_t',
      parameters: ['void** object'],
      body: [...steps, `return ${index};`],
      cannotThrow: true,
    });
  type.downcast = builder.attempt(undefined, downcast) ?? '';
}

function hasTypeInformation(builder: BindingBuilder, { source }: BoundClass): boolean {
  const exportTypeId = () =>
    builder.export({
      name: `${source.spelling} typeid`,
      result: 'const void*',
      parameters: [],
      body: [`return &typeid(${source.spelling});`],
      cannotThrow: true,
    });
  return builder.attempt(undefined, exportTypeId) !== undefined;
}

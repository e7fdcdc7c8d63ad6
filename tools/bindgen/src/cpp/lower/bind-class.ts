// Binds what the host needs to know of a class itself: its layout, its bases, and how to destroy
// and downcast its objects.
import { Base, Field, Layout } from '#client';
import type { CppType, CppVariable } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import type { BoundClass } from './class-table.js';
import { nativeType } from './native-type.js';

/**
 * Describes the fields of a plain class, which the host reads and writes in place as it does a C
 * struct's.
 */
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
  // A pointer in a union may hold another field's bytes, so it is never read as text.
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

/**
 * Lists a class's bases, each with a shim function that converts a pointer to it. A plain class
 * needs none, because its base starts at the same address.
 */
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
    if (symbol !== undefined) {
      type.bases.push(Base.fromPartial({ type: base.index, upcast: symbol }));
    }
  }
}

/**
 * Adds the hidden member that destroys an object. If the class's destructor is not public, the
 * object is deleted through a base with a virtual destructor.
 */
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

/**
 * Adds the shim function that finds an object's most derived class. A class is left out if the
 * library does not export its type information.
 */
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

/** Adds a shim function that uses the class's `typeid`, to find out whether that links. */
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

// Binds structs that hold only data, but that the host cannot read in place because they contain
// strings or containers. The shim converts each to and from a C struct of wire values.
import { type Field, Ownership, Storage } from '#client';
import { type CppClass, type CppType, type CppVariable, partsOf } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import { codecName, type Marshaller, withCodec } from './marshaller.js';
import { classOf, isPlain, type Usage } from './native-type.js';

/** `marshalType`, which is passed in because it and the marshallers of objects call each other. */
export type MarshalType = (builder: BindingBuilder, type: CppType, usage: Usage) => Marshaller;

const valueKinds = [
  'number',
  'enum',
  'text',
  'path',
  'duration',
  'sequence',
  'array',
  'optional',
  'map',
  'tuple',
  'variant',
];

/**
 * Whether objects of a class reach the client as plain data. That holds for a struct that has no
 * methods and only holds values, such as strings and vectors.
 */
export function isValue(builder: BindingBuilder, type: CppType, within: readonly CppClass[] = []): boolean {
  if (isPlain(builder, type)) return true;
  const { source } = classOf(builder, type);
  const hasBehaviour = source.functions.some(({ form, name }) => form === 'method' && !/^operator\W/.test(name));
  if (hasBehaviour || source.declaresDestructor || within.includes(source) || !hasOnlyPublicData(builder, source)) {
    return false;
  }
  const isData = (part: CppType) =>
    part.kind === 'class'
      ? builder.classes.all.has(part.spelling) && isValue(builder, part, [...within, source])
      : valueKinds.includes(part.kind) && !('view' in part && part.view) && !('boxed' in part);
  return builder.classes.fieldsOf(source).every(({ type: field }) => isMember(field) && partsOf(field).every(isData));
}

/** Whether a class can be rebuilt from its public fields alone. */
function hasOnlyPublicData(builder: BindingBuilder, source: CppClass): boolean {
  const { traits } = source;
  const fields = builder.classes.fieldsOf(source);
  const isWhole = builder.classes.lineage(source).every(({ isOwn, hasHiddenData }) => isOwn && !hasHiddenData);
  const isSimple = fields.length > 0 && fields.every(({ place }) => !place?.bitWidth && !place?.overlaps);
  return isWhole && isSimple && !!traits?.defaultConstructible && traits.destructible && !traits.polymorphic;
}

/** Whether a field of this type can be assigned through a pointer to a member. */
function isMember(type: CppType): boolean {
  return !type.isConst && type.kind !== 'reference' && !(type.kind === 'array' && type.builtIn);
}

/** The marshaller that copies all the fields of a class for which `isValue` holds. */
export function marshalData(builder: BindingBuilder, type: CppType, marshalType: MarshalType): Marshaller {
  return builder.once(`data ${type.spelling}`, () => {
    const fields = builder.classes
      .fieldsOf(classOf(builder, type).source)
      .map((field) => ({ field, marshaller: marshalType(builder, field.type, { role: 'result' }) }));
    return record(builder, type, 'Data', fields);
  });
}

/**
 * The marshaller for an object literal that is passed in place of an object. The fields that it
 * omits keep their defaults.
 */
export function marshalLiteral(
  builder: BindingBuilder,
  type: CppType,
  usage: Usage,
  marshalType: MarshalType,
): Marshaller | undefined {
  const { source } = classOf(builder, type);
  const within = usage.within ?? [];
  if (within.includes(source) || !hasOnlyPublicData(builder, source)) return undefined;
  return builder.once(`fields ${type.spelling}`, () => {
    // Nothing says how long the library uses a literal's pointers, so they stay valid until the
    // client leaves.
    const inner: Usage = { role: 'argument', within: [...within, source], ownership: Ownership.KEPT };
    const fields = builder.classes.fieldsOf(source).flatMap((field) => {
      const traits = builder.classes.all.get(field.type.spelling)?.source.traits;
      if (!isMember(field.type) || (field.type.kind === 'class' && !traits?.assignable)) return [];
      const held = field.type.kind === 'class' ? { ...inner, ownership: Ownership.UNSPECIFIED } : inner;
      const marshaller = builder.attempt(undefined, () => marshalType(builder, field.type, held));
      if (!marshaller) return [];
      const optional = builder.types.add({ $case: 'optional', value: { value: marshaller.type } });
      return { field, marshaller: { ...marshaller, type: optional } };
    });
    return fields.length > 0 ? record(builder, type, 'Fields', fields) : undefined;
  });
}

/**
 * Adds the plain struct that holds the fields' wire values to the contract. `form` is the name of
 * the codec, and the suffix of the struct's name.
 */
function record(
  builder: BindingBuilder,
  type: CppType,
  form: string,
  parts: { field: CppVariable; marshaller: Marshaller }[],
) {
  const { scope, name, doc } = classOf(builder, type).type;
  const { offsets, ...layout } = layoutOf(
    builder,
    parts.map(({ marshaller }) => marshaller.type),
  );
  const fields = parts.map(({ field, marshaller }, index): Partial<Field> => {
    return { name: field.name, doc: field.doc, type: marshaller.type, bitOffset: BigInt(8 * (offsets[index] ?? 0)) };
  });
  const value = { scope, name: `${name}$${form}`, symbol: type.spelling, doc, plain: true, fields, layout };
  const members = parts.map(({ field, marshaller }) =>
    codecName('Member', `&${field.owner}::${field.name}`, marshaller.codec),
  );
  return withCodec(builder.types.add({ $case: 'classType', value }), form, type.spelling, ...members);
}

/** Lays out fields of these types as a C compiler would. */
function layoutOf(
  builder: BindingBuilder,
  types: readonly number[],
): { size: number; alignment: number; offsets: number[] } {
  const roundUp = (size: number, multiple: number) => Math.ceil(size / multiple) * multiple;
  let end = 0;
  let alignment = 1;
  const offsets = types.map((type) => {
    const part = measure(builder, type);
    const offset = roundUp(end, part.alignment);
    end = offset + part.size;
    alignment = Math.max(alignment, part.alignment);
    return offset;
  });
  return { size: roundUp(end, alignment), alignment, offsets };
}

/** The size and alignment of a wire value. */
function measure(builder: BindingBuilder, type: number): { size: number; alignment: number } {
  const kind = builder.types.at(type);
  const { pointerSize } = builder.types.target;
  const words = (count: number) => ({ size: count * pointerSize, alignment: pointerSize });
  switch (kind.$case) {
    case 'primitive': {
      const size = builder.types.sizeOf(kind.value);
      return { size, alignment: size };
    }
    case 'enumeration':
      return measure(builder, kind.value.underlying);
    case 'classType':
      return kind.value.layout ?? words(1);
    case 'tuple':
      return layoutOf(builder, kind.value.elements);
    case 'text':
    case 'sequence':
      return words(kind.value.storage === Storage.COUNTED ? 2 : 1);
    default:
      return words(kind.$case === 'map' || kind.$case === 'choice' ? 2 : 1);
  }
}

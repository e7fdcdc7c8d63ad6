import { type Field, numerics, Ownership, Primitive, Storage } from '#client';
import { LONG_DOUBLE_SIZE, POINTER_SIZE } from '../../target/data-model.js';
import { type CppClass, type CppType, type CppVariable, partsOf } from '../model.js';
import { type Crossing, codecName, coded } from './crossing.js';
import { classOf, isPlain, type Use } from './native-type.js';
import type { Output } from './output.js';

export type Cross = (output: Output, type: CppType, use: Use) => Crossing;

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

/** A struct that only holds values, such as strings and vectors, and has no behaviour, comes out as a plain object. */
export function isValue(output: Output, type: CppType, within: readonly CppClass[] = []): boolean {
  if (isPlain(output, type)) return true;
  const { source } = classOf(output, type);
  const hasBehaviour = source.functions.some(({ form, name }) => form === 'method' && !/^operator\W/.test(name));
  if (hasBehaviour || source.declaresDestructor || within.includes(source) || !isOpen(output, source)) return false;
  const isData = (part: CppType) =>
    part.kind === 'class'
      ? output.classes.all.has(part.spelling) && isValue(output, part, [...within, source])
      : valueKinds.includes(part.kind) && !('view' in part && part.view) && !('boxed' in part);
  return output.classes.fieldsOf(source).every(({ type: field }) => isMember(field) && partsOf(field).every(isData));
}

/** Its public fields are all that there is to it. */
function isOpen(output: Output, source: CppClass): boolean {
  const { traits } = source;
  const fields = output.classes.fieldsOf(source);
  const isWhole = output.classes.lineage(source).every(({ isOwn, hasHiddenData }) => isOwn && !hasHiddenData);
  const isSimple = fields.length > 0 && fields.every(({ place }) => !place?.bitWidth && !place?.overlaps);
  return isWhole && isSimple && !!traits?.defaultConstructible && traits.destructible && !traits.polymorphic;
}

/** A pointer to a member can assign it. */
function isMember(type: CppType): boolean {
  return !type.isConst && type.kind !== 'reference' && !(type.kind === 'array' && type.builtIn);
}

/** All the fields of a class for which `isValue` holds. */
export function crossData(output: Output, type: CppType, cross: Cross): Crossing {
  return output.once(`data ${type.spelling}`, () => {
    const fields = output.classes
      .fieldsOf(classOf(output, type).source)
      .map((field) => ({ field, crossing: cross(output, field.type, { role: 'result' }) }));
    return record(output, type, 'Data', fields);
  });
}

/** An object literal in place of an object. The fields that it omits keep their defaults. */
export function crossLiteral(output: Output, type: CppType, use: Use, cross: Cross): Crossing | undefined {
  const { source } = classOf(output, type);
  const within = use.within ?? [];
  if (within.includes(source) || !isOpen(output, source)) return undefined;
  return output.once(`fields ${type.spelling}`, () => {
    // Nothing says how long the library uses a literal's pointers, so they stay valid until the client leaves.
    const inner: Use = { role: 'argument', within: [...within, source], ownership: Ownership.KEPT };
    const fields = output.classes.fieldsOf(source).flatMap((field) => {
      const traits = output.classes.all.get(field.type.spelling)?.source.traits;
      if (!isMember(field.type) || (field.type.kind === 'class' && !traits?.assignable)) return [];
      const held = field.type.kind === 'class' ? { ...inner, ownership: Ownership.UNSPECIFIED } : inner;
      const crossing = output.attempt(undefined, () => cross(output, field.type, held));
      if (!crossing) return [];
      const optional = output.types.add({ $case: 'optional', value: { value: crossing.type } });
      return { field, crossing: { ...crossing, type: optional } };
    });
    return fields.length > 0 ? record(output, type, 'Fields', fields) : undefined;
  });
}

/** A plain class of the contract that holds the fields' wires. `form` names both it and its codec. */
function record(output: Output, type: CppType, form: string, parts: { field: CppVariable; crossing: Crossing }[]) {
  const { scope, name, doc } = classOf(output, type).type;
  const { offsets, ...layout } = layoutOf(
    output,
    parts.map(({ crossing }) => crossing.type),
  );
  const fields = parts.map(({ field, crossing }, index): Partial<Field> => {
    return { name: field.name, doc: field.doc, type: crossing.type, bitOffset: BigInt(8 * (offsets[index] ?? 0)) };
  });
  const value = { scope, name: `${name}$${form}`, symbol: type.spelling, doc, plain: true, fields, layout };
  const members = parts.map(({ field, crossing }) =>
    codecName('Member', `&${field.owner}::${field.name}`, crossing.codec),
  );
  return coded(output.types.add({ $case: 'classType', value }), form, type.spelling, ...members);
}

function layoutOf(output: Output, types: readonly number[]): { size: number; alignment: number; offsets: number[] } {
  const roundUp = (size: number, multiple: number) => Math.ceil(size / multiple) * multiple;
  let [end, alignment] = [0, 1];
  const offsets = types.map((type) => {
    const part = measure(output, type);
    const offset = roundUp(end, part.alignment);
    [end, alignment] = [offset + part.size, Math.max(alignment, part.alignment)];
    return offset;
  });
  return { size: roundUp(end, alignment), alignment, offsets };
}

function measure(output: Output, type: number): { size: number; alignment: number } {
  const kind = output.types.at(type);
  const words = (count: number) => ({ size: count * POINTER_SIZE, alignment: POINTER_SIZE });
  switch (kind.$case) {
    case 'primitive': {
      const size = numerics.get(kind.value)?.bytes ?? (kind.value === Primitive.BOOL ? 1 : LONG_DOUBLE_SIZE);
      return { size, alignment: size };
    }
    case 'enumeration':
      return measure(output, kind.value.underlying);
    case 'classType':
      return kind.value.layout ?? words(1);
    case 'tuple':
      return layoutOf(output, kind.value.elements);
    case 'text':
    case 'sequence':
      return words(kind.value.storage === Storage.COUNTED ? 2 : 1);
    default:
      return words(kind.$case === 'map' || kind.$case === 'choice' ? 2 : 1);
  }
}

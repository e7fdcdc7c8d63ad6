import { primitiveOf } from '../../c/primitives.js';
import type { Cursor } from '../../clang/cursor.js';
import { TypeKind } from '../../clang/kinds.js';
import type { Type } from '../../clang/type.js';
import { type CppType, type Prototype, spell, type TypeOf, type TypeShape } from '../model.js';
import { namespacesOf } from './place.js';

/** Is told of each class and enumeration that a type mentions. */
export type Notice = (declaration: Cursor, spelling: string, callable?: TypeOf<'function'>) => void;

const characterKinds = [TypeKind.CharS, TypeKind.CharU, TypeKind.WChar, TypeKind.Char16, TypeKind.Char32];

export function readType(written: Type, notice: Notice): CppType {
  const type = written.canonical;
  const shape = shapeOf(type, notice);
  const isConst = type.isConst && shape.kind !== 'array';
  const spelling = composedSpelling(shape) ?? unqualified(type);
  if ((shape.kind === 'class' || shape.kind === 'enum') && type.declaration) notice(type.declaration, spelling);
  if (shape.kind === 'function' && type.declaration)
    notice(type.declaration, spelling, { ...shape, spelling, isConst });
  if (shape.kind === 'array') {
    // Clang keeps an array's `const` on the array, where C++ has it on the elements.
    const element = { ...shape.element, isConst: shape.element.isConst || (shape.builtIn && type.isConst) };
    const array = { ...shape, element };
    return { ...array, spelling: composedSpelling(array) ?? spelling, isConst: !shape.builtIn && type.isConst };
  }
  return { ...shape, spelling, isConst };
}

export function unqualified(type: Type): string {
  return type.canonical.spelling.replace(/^((const|volatile) )+/, '');
}

function composedSpelling(shape: TypeShape): string | undefined {
  switch (shape.kind) {
    case 'pointer':
      return `${spell(shape.target)}*`;
    case 'reference':
      return spell(shape.target) + (shape.rvalue ? '&&' : '&');
    case 'array':
      return shape.builtIn ? `outrigger::Type<${spell(shape.element)}[${shape.count}]>` : undefined;
    case 'signature':
      return `outrigger::Type<${spell(shape.result)}(${shape.parameters.map(spell).join(', ')})>`;
    default:
      return undefined;
  }
}

function shapeOf(type: Type, notice: Notice): TypeShape {
  switch (type.kind) {
    case TypeKind.Void:
      return { kind: 'void' };
    case TypeKind.Enum:
      return { kind: 'enum' };
    case TypeKind.Pointer:
      return { kind: 'pointer', target: readType(type.pointee, notice) };
    case TypeKind.LValueReference:
    case TypeKind.RValueReference:
      return {
        kind: 'reference',
        target: readType(type.pointee, notice),
        rvalue: type.kind === TypeKind.RValueReference,
      };
    case TypeKind.ConstantArray:
      return { kind: 'array', element: readType(type.element, notice), count: type.count ?? 0, builtIn: true };
    case TypeKind.FunctionProto:
      return type.isVariadic ? { kind: 'unsupported' } : { kind: 'signature', ...readPrototype(type, notice) };
    case TypeKind.Record:
      return standardShape(type, notice) ?? { kind: 'class' };
    default: {
      const primitive = primitiveOf(type);
      if (primitive === undefined) return { kind: 'unsupported' };
      return { kind: 'number', primitive, ...(characterKinds.includes(type.kind) && { unit: type.size }) };
    }
  }
}

function readPrototype(type: Type, notice: Notice): Prototype {
  return { result: readType(type.result, notice), parameters: type.parameters.map((each) => readType(each, notice)) };
}

/** The classes of the standard library, and Boost's forerunners of them, that cross as values. */
function standardShape(type: Type, notice: Notice): TypeShape | undefined {
  const { declaration } = type;
  if (declaration?.name === '__va_list_tag' || declaration?.name === '__va_list') return { kind: 'unsupported' };
  if (!declaration) return undefined;
  const name = [...namespacesOf(declaration), declaration.name].join('::');
  const given = /^(std|boost)::/.test(name) ? type.templateArguments.map((each) => each.canonical) : [];
  const argument = (index: number) => readType(given[index] ?? type, notice);
  const all = () => given.map((_, index) => argument(index));
  switch (name) {
    case 'std::basic_string':
    case 'std::basic_string_view':
    case 'boost::basic_string_view':
      return { kind: 'text', unit: given[0]?.size ?? 1, view: name.endsWith('view') };
    case 'std::filesystem::path':
      return { kind: 'path' };
    case 'std::chrono::duration':
      return { kind: 'duration', count: argument(0) };
    case 'std::vector':
    case 'std::list':
    case 'std::deque':
    case 'std::set':
    case 'std::multiset':
    case 'std::unordered_set':
      return { kind: 'sequence', element: argument(0) };
    case 'std::array': {
      const count = Number(/(\d+)\w*>$/.exec(type.spelling)?.[1]);
      return { kind: 'array', element: argument(0), count, builtIn: false };
    }
    case 'std::map':
    case 'std::unordered_map':
      return { kind: 'map', key: argument(0), value: argument(1) };
    case 'std::optional':
    case 'boost::optional':
      return { kind: 'optional', element: argument(0) };
    case 'std::pair':
    case 'std::tuple':
      return given.length > 0 ? { kind: 'tuple', elements: all() } : { kind: 'unsupported' };
    case 'std::variant':
      return { kind: 'variant', elements: all() };
    case 'std::unique_ptr':
      // Only its own deleter can destroy what any other holds, so that is passed around whole.
      return given[0]?.kind === TypeKind.Record && given[1]?.declaration?.name === 'default_delete'
        ? { kind: 'unique', target: argument(0) }
        : undefined;
    case 'std::shared_ptr':
    case 'boost::shared_ptr':
      return argument(0).kind === 'class' ? { kind: 'shared', target: argument(0), template: name } : undefined;
    case 'std::function':
    case 'boost::function':
      return given[0]?.kind === TypeKind.FunctionProto
        ? { kind: 'function', ...readPrototype(given[0], notice) }
        : { kind: 'unsupported' };
    case 'std::basic_istream':
    case 'std::basic_ostream':
      return given[0]?.size === 1 ? { kind: 'stream', input: name === 'std::basic_istream' } : undefined;
    case 'std::initializer_list':
      return { kind: 'unsupported' };
    default:
      return undefined;
  }
}

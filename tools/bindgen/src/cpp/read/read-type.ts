import { primitiveOf } from '../../c/primitives.js';
import type { Cursor, Type } from '../../clang/cursor.js';
import { TypeKind } from '../../clang/kinds.js';
import { type CppType, type Prototype, spell, type TypeOf, type TypeShape } from '../model/model.js';
import { standardShape } from './standard-shape.js';

/**
 * Is called for each class and enumeration that a type mentions. For a `std::function`, `callable`
 * is its signature.
 */
export type TypeObserver = (declaration: Cursor, spelling: string, callable?: TypeOf<'function'>) => void;

const characterKinds = [TypeKind.CharS, TypeKind.CharU, TypeKind.WChar, TypeKind.Char16, TypeKind.Char32];

/** Turns one of libclang's types into a type of the C++ model. */
export function readType(written: Type, observe: TypeObserver): CppType {
  const type = written.canonical;
  const shape = shapeOf(type, observe);
  const isConst = type.isConst && shape.kind !== 'array';
  const spelling = composedSpelling(shape) ?? unqualified(type);
  if ((shape.kind === 'class' || shape.kind === 'enum') && type.declaration) {
    observe(type.declaration, spelling);
  }
  if (shape.kind === 'function' && type.declaration) {
    observe(type.declaration, spelling, { ...shape, spelling, isConst });
  }
  if (shape.kind === 'array') {
    // Clang keeps an array's `const` on the array, where C++ has it on the elements.
    const element = { ...shape.element, isConst: shape.element.isConst || (shape.builtIn && type.isConst) };
    const array = { ...shape, element };
    return { ...array, spelling: composedSpelling(array) ?? spelling, isConst: !shape.builtIn && type.isConst };
  }
  return { ...shape, spelling, isConst };
}

/** A type's canonical spelling, without its leading `const` and `volatile`. */
export function unqualified(type: Type): string {
  return type.canonical.spelling.replace(/^((const|volatile) )+/, '');
}

/**
 * Spells a pointer, a reference, an array or a function so that the result can stand before a name.
 */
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

/** Classifies a canonical type, and reads its parts. */
function shapeOf(type: Type, observe: TypeObserver): TypeShape {
  switch (type.kind) {
    case TypeKind.Void:
      return { kind: 'void' };
    case TypeKind.Enum:
      return { kind: 'enum' };
    case TypeKind.Pointer:
      return { kind: 'pointer', target: readType(type.pointee, observe) };
    case TypeKind.LValueReference:
    case TypeKind.RValueReference:
      return {
        kind: 'reference',
        target: readType(type.pointee, observe),
        rvalue: type.kind === TypeKind.RValueReference,
      };
    case TypeKind.ConstantArray:
      return { kind: 'array', element: readType(type.element, observe), count: type.count ?? 0, builtIn: true };
    case TypeKind.FunctionProto:
      return type.isVariadic ? { kind: 'unsupported' } : { kind: 'signature', ...readPrototype(type, observe) };
    case TypeKind.Record:
      return standardShape(type, (part) => readType(part, observe)) ?? { kind: 'class' };
    default: {
      const primitive = primitiveOf(type);
      if (primitive === undefined) return { kind: 'unsupported' };
      return { kind: 'number', primitive, ...(characterKinds.includes(type.kind) && { unit: type.size }) };
    }
  }
}

function readPrototype(type: Type, observe: TypeObserver): Prototype {
  return { result: readType(type.result, observe), parameters: type.parameters.map((each) => readType(each, observe)) };
}

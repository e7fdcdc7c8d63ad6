// Turns single libclang cursors into the declarations of the C++ model.
import { Primitive } from '#client';
import { isUnsigned, primitiveOf } from '../../c/primitives.js';
import type { Cursor, Type } from '../../clang/cursor.js';
import { CursorKind } from '../../clang/kinds.js';
import { type CppEnum, type CppFunction, type CppVariable, type Declaration, spell } from '../model/model.js';
import { namespacesOf, ownerOf } from './enclosing-scope.js';
import { readType, type TypeObserver } from './read-type.js';

/** Reads the name, the scope and the doc comment that every declaration has. */
export function readDeclaration(cursor: Cursor): Declaration {
  return { name: cursor.name, namespaces: namespacesOf(cursor), owner: ownerOf(cursor), doc: cursor.doc };
}

export function isFunction(cursor: Cursor): boolean {
  return [CursorKind.Function, CursorKind.Method, CursorKind.Constructor, CursorKind.Conversion].includes(cursor.kind);
}

/**
 * Whether a cursor is a function that users could call. Deleted functions, `operator new`,
 * `operator delete` and literal operators are not.
 */
export function isCallable(cursor: Cursor): boolean {
  return isFunction(cursor) && !cursor.isDeleted && !/^operator( new| delete|"")/.test(cursor.name);
}

/** Reads a function, a method or a constructor. `observe` is told of the types that it mentions. */
export function readFunction(cursor: Cursor, observe: TypeObserver): CppFunction {
  const declaration = readDeclaration(cursor);
  const type = cursor.type.canonical;
  const result = readType(type.result, observe);
  const isConversion = cursor.kind === CursorKind.Conversion;
  const isFree = cursor.kind === CursorKind.Function;
  // An instance's default arguments stay in its template until a call needs them.
  const defaults = (cursor.template ?? cursor).children.filter((child) => child.kind === CursorKind.Parameter);
  const declared = cursor.parameters;
  const path = isFree ? ['', ...declaration.namespaces, declaration.name] : [declaration.name];
  return {
    ...declaration,
    name: isConversion ? `operator ${asWritten(cursor.resultType, declaration)}` : declaration.name,
    form: formOf(cursor),
    callee: isConversion ? `operator ${spell(result)}` : path.join('::'),
    parameters: type.parameters.map((parameter, index) => ({
      name: declared[index]?.name ?? '',
      type: readType(parameter, observe),
      written: asWritten(declared[index]?.type ?? parameter, declaration),
      hasDefault: defaults.length === declared.length && defaults[index]?.initializer !== undefined,
    })),
    result,
    access: isFree ? 'public' : cursor.access,
    refQualifier: type.refQualifier,
    isConst: cursor.isConst,
    isVariadic: type.isVariadic,
    isNoexcept: type.isNoexcept,
    isDeprecated: cursor.isDeprecated,
    converts: cursor.isConvertingConstructor,
    virtuality: virtualityOf(cursor),
    isOffered: true,
    isInternal: !cursor.hasExternalLinkage,
    ...(type.isVariadic && !cursor.isInline && { exportedAs: cursor.symbol }),
  };
}

/**
 * Spells a type as the header does, without the scopes that are implied where it is declared. Only
 * some versions of libclang add those, and an overload's name must not depend on the version.
 */
function asWritten({ spelling }: Type, { namespaces, owner }: Declaration): string {
  const scopes = [owner, ...namespaces.map((_, depth) => namespaces.slice(0, namespaces.length - depth).join('::'))];
  return spelling.replace(/ (?=[*&])/g, '').replace(/\w+(::\w+)+/g, (name) => {
    const scope = scopes.find((each) => name.startsWith(`${each}::`));
    return scope === undefined ? name : name.slice(scope.length + 2);
  });
}

function formOf(cursor: Cursor): CppFunction['form'] {
  if (cursor.kind === CursorKind.Function) return 'free';
  if (cursor.kind === CursorKind.Constructor) return 'constructor';
  return cursor.isStatic ? 'static' : 'method';
}

function virtualityOf(cursor: Cursor): CppFunction['virtuality'] {
  if (!cursor.isVirtual) return 'none';
  if (cursor.isPure) return 'pure';
  return cursor.children.some((child) => child.kind === CursorKind.FinalAttr) ? 'final' : 'virtual';
}

/** Reads a global or a static member, with its value if that is a compile-time constant. */
export function readVariable(cursor: Cursor, observe: TypeObserver): CppVariable {
  const type = readType(cursor.type, observe);
  const isFixed = cursor.type.isConst && ['number', 'enum', 'pointer', 'array'].includes(type.kind);
  const value = isFixed ? cursor.evaluate() : undefined;
  return {
    ...readDeclaration(cursor),
    type,
    isOffered: true,
    isInternal: !cursor.hasExternalLinkage,
    ...(value !== undefined && { value }),
  };
}

/** Reads an enumeration with its enumerators. */
export function readEnum(cursor: Cursor): CppEnum {
  const definition = cursor.definition ?? cursor;
  const spelling = cursor.type.canonical.spelling;
  const isUnnamed = /\((unnamed|anonymous) [^()]*\)$/.test(spelling);
  const underlying = primitiveOf(definition.underlyingType.canonical) ?? Primitive.INT32;
  return {
    ...readDeclaration(definition),
    // An enumeration that is named only by a typedef has that name as its spelling.
    name: isUnnamed ? '' : (/\w+$/.exec(spelling)?.[0] ?? ''),
    spelling: isUnnamed ? '' : spelling,
    underlying,
    isScoped: definition.isScopedEnum,
    enumerators: definition.children
      .filter((child) => child.kind === CursorKind.EnumConstant)
      .map((child) => ({ name: child.name, value: child.enumValue(isUnsigned(underlying)), doc: child.doc })),
  };
}

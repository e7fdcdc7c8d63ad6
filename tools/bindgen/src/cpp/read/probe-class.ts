import type { Cursor, Type } from '../../clang/cursor.js';
import { CursorKind, TypeKind } from '../../clang/kinds.js';
import { type CppClass, type Traits, traitNames } from '../model/model.js';
import type { Collector } from './collector.js';
import { patternOf } from './enclosing-scope.js';
import { holdsUniquePointer, pointeesOf } from './field-contents.js';
import type { Probe } from './probe.js';
import { isFunction } from './read-declarations.js';
import { addBase, addFields, addMember, addMembers } from './read-members.js';
import { readType } from './read-type.js';

const traitTests: Record<Exclude<keyof Traits, 'subclassable'>, string> = {
  complete: 'sizeof(Probed) > 0',
  triviallyCopyable: '__is_trivially_copyable(Probed)',
  triviallyConstructible: '__is_trivially_constructible(Probed)',
  defaultConstructible: '__is_constructible(Probed)',
  copyable: '__is_constructible(Probed, const Probed&)',
  assignable:
    '__is_assignable(Probed&, const Probed&) || (!__is_constructible(Probed, const Probed&) && __is_assignable(Probed&, Probed&&))',
  triviallyDestructible: 'std::is_trivially_destructible<Probed>::value',
  destructible: 'std::is_destructible<Probed>::value',
  virtualDestructor: '__has_virtual_destructor(Probed)',
  polymorphic: '__is_polymorphic(Probed)',
  abstract: '__is_abstract(Probed)',
  final: '__is_final(Probed)',
  exception: '__is_base_of(std::exception, Probed)',
};

/** Neither member is deleted if a subclass can construct the class with no arguments, and destroy it. */
const subclass = 'struct Subclass : Probed { Subclass() = default; ~Subclass() = default; };';

/** What the probes of classes need to have been included. */
export const probeIncludes = '#include <exception>\n#include <type_traits>\n#include <utility>\n';

/** Reads a class's traits and, if it is the library's own, its members. */
export function probeClass(probed: CppClass, collector: Collector): Probe {
  const traits = Object.entries(traitTests).map(([name, test]) => `constexpr bool ${name}_ = ${test};`);
  const item = probed.isOwn ? ['using Item = decltype(*std::declval<Probed&>().begin());'] : [];
  return {
    source: [nameOf(probed), subclass, ...traits, ...item].join('\n'),
    answer(declarations) {
      const named = new Map(declarations.map((cursor) => [cursor.name, cursor]));
      const type = named.get('Probed')?.underlyingType.canonical;
      if (type?.kind !== TypeKind.Record) return undefined;
      const answers = traitNames.map((name) => [name, named.get(`${name}_`)?.evaluate() === 1n]);
      const subclassable = named.get('Subclass')?.children.every(({ isDeleted }) => !isDeleted) ?? false;
      probed.traits = { ...(Object.fromEntries(answers) as Traits), subclassable };
      const definition = type.declaration?.definition;
      if (!probed.traits.complete || !definition) return undefined;
      if (holdsUniquePointer(type)) probed.traits = { ...probed.traits, copyable: false };
      probed.size = type.size ?? 0;
      probed.alignment = type.alignment ?? 0;
      for (const pointee of pointeesOf(type)) probed.pointees.add(pointee);
      if (!probed.isOwn) {
        if (isCStruct(probed, type, definition)) addFields(probed, type, collector);
        return undefined;
      }

      const itemType = named.get('Item')?.underlyingType;
      if (itemType) probed.item = readType(itemType, collector.observe);
      addFields(probed, type, collector);
      const members = definition.children;
      if (probed.isInstance && !members.some(isMember)) return probeInstance(probed, type, definition, collector);
      addMembers(probed, members, collector);
      return undefined;
    },
  };
}

/** Such as `timeval`, which a caller has to fill in although it is not the library's. */
function isCStruct({ namespaces, name }: CppClass, type: Type, definition: Cursor): boolean {
  const hasBases = definition.children.some(({ kind }) => kind === CursorKind.BaseSpecifier);
  return type.isPod && !hasBases && namespaces.length === 0 && !name.startsWith('_');
}

function nameOf({ spelling }: CppClass): string {
  return `using Probed = ${spelling.startsWith('decltype(') ? '' : '::'}${spelling};`;
}

function isMember(cursor: Cursor): boolean {
  return isFunction(cursor) || [CursorKind.Field, CursorKind.Variable, CursorKind.BaseSpecifier].includes(cursor.kind);
}

/** An instance's members are those that a subclass's using-declarations find, by the names that its template has. */
function probeInstance(probed: CppClass, type: Type, definition: Cursor, collector: Collector): Probe {
  const pattern = patternOf(definition);
  const written = pattern.children;
  const names = new Set<string>();
  const bases: string[] = [];
  for (const member of written) {
    if (member.kind === CursorKind.BaseSpecifier && member.access !== 'public') probed.hasHiddenData = true;
    else if (member.kind === CursorKind.BaseSpecifier) {
      bases.push(baseName(member, pattern, type));
    } else if (isConstructor(member, pattern)) {
      names.add('Probed');
    } else if (member.kind === CursorKind.Destructor) probed.declaresDestructor = !member.isDefaulted;
    else if (member.kind === CursorKind.Conversion) names.add(`operator ${member.resultType.spelling}`);
    else if ([CursorKind.Method, CursorKind.Variable, CursorKind.UsingDeclaration].includes(member.kind)) {
      if (member.access === 'public' || member.isVirtual) names.add(member.name);
    } else if (member.kind === CursorKind.Enum && member.access === 'public' && member.name) names.add(member.name);
  }
  return {
    source: [
      nameOf(probed),
      ...bases.map((source, index) => `using Base${index} = ${source};`),
      ...['struct Members : Probed {', ...[...names].map((name) => `using Probed::${name};`), '};'],
    ].join('\n'),
    ignoresFinal: probed.traits?.final,
    answer(declarations) {
      const named = new Map(declarations.map((cursor) => [cursor.name, cursor]));
      for (const index of bases.keys()) addBase(probed, named.get(`Base${index}`)?.underlyingType, collector);
      for (const using of named.get('Members')?.children ?? []) {
        if (using.kind !== CursorKind.UsingDeclaration) continue;
        // libclang lists the last declared first.
        for (const member of using.overloads.reverse()) addMember(probed, member, member.access, collector);
      }
      return undefined;
    },
  };
}

/** A template's constructors are named with its parameters: `Stack<T>`. */
function isConstructor(member: Cursor, pattern: Cursor): boolean {
  const named = member.kind === CursorKind.FunctionTemplate || member.kind === CursorKind.UsingDeclaration;
  return member.kind === CursorKind.Constructor || (named && member.name.replace(/<.*/, '') === pattern.name);
}

/** A base is one of the template's arguments, or else a class, whose name is also a member of what derives from it. */
function baseName(base: Cursor, pattern: Cursor, instance: Type): string {
  const { spelling, size, canonical } = base.type;
  if (size !== undefined) return canonical.spelling;
  const parameters = pattern.children.filter(
    ({ kind }) => kind >= CursorKind.TemplateTypeParameter && kind <= CursorKind.TemplateTemplateParameter,
  );
  const argument = instance.templateArguments[parameters.findIndex(({ name }) => name === spelling)];
  return argument?.canonical.spelling ?? `Probed::${/\w+(?=<|$)/.exec(spelling)?.[0]}`;
}

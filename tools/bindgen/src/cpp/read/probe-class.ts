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

/** The C++ expression that tests each trait of the class `Probed`. */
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

/**
 * Tests the trait `subclassable`. If neither of these members ends up deleted, a subclass can
 * construct the class with no arguments, and destroy it.
 */
const subclass = 'struct Subclass : Probed { Subclass() = default; ~Subclass() = default; };';

/** The standard headers that the probes' source needs. */
export const probeIncludes = '#include <exception>\n#include <type_traits>\n#include <utility>\n';

/** Makes the probe that reads a class's traits and, if it is the library's own, its members. */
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
      if (probed.isInstance && !members.some(isMember)) {
        return probeInstance(probed, type, definition, collector);
      }
      addMembers(probed, members, collector);
      return undefined;
    },
  };
}

/**
 * Whether a class is a plain C struct, such as `timeval`. A caller has to fill one in, so its
 * fields are bound although it is not the library's.
 */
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

/**
 * Makes the probe that reads the members of a template instance, which libclang does not list. A
 * subclass gets a using-declaration for each name in the template, and libclang says what each
 * refers to.
 */
function probeInstance(probed: CppClass, type: Type, definition: Cursor, collector: Collector): Probe {
  const pattern = patternOf(definition);
  const written = pattern.children;
  const names = new Set<string>();
  const bases: string[] = [];
  for (const member of written) {
    if (member.kind === CursorKind.BaseSpecifier && member.access !== 'public') {
      probed.hasHiddenData = true;
    } else if (member.kind === CursorKind.BaseSpecifier) {
      bases.push(baseName(member, pattern, type));
    } else if (isConstructor(member, pattern)) {
      names.add('Probed');
    } else if (member.kind === CursorKind.Destructor) {
      probed.declaresDestructor = !member.isDefaulted;
    } else if (member.kind === CursorKind.Conversion) {
      names.add(`operator ${member.resultType.spelling}`);
    } else if ([CursorKind.Method, CursorKind.Variable, CursorKind.UsingDeclaration].includes(member.kind)) {
      if (member.access === 'public' || member.isVirtual) names.add(member.name);
    } else if (member.kind === CursorKind.Enum && member.access === 'public' && member.name) {
      names.add(member.name);
    }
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
      for (const index of bases.keys()) {
        addBase(probed, named.get(`Base${index}`)?.underlyingType, collector);
      }
      for (const using of named.get('Members')?.children ?? []) {
        if (using.kind !== CursorKind.UsingDeclaration) continue;
        // libclang lists the last declared first.
        for (const member of using.overloads.reverse()) {
          addMember(probed, member, member.access, collector);
        }
      }
      return undefined;
    },
  };
}

/**
 * Whether a template's member is a constructor. libclang names those with the template's
 * parameters, as in `Stack<T>`.
 */
function isConstructor(member: Cursor, pattern: Cursor): boolean {
  const named = member.kind === CursorKind.FunctionTemplate || member.kind === CursorKind.UsingDeclaration;
  return member.kind === CursorKind.Constructor || (named && member.name.replace(/<.*/, '') === pattern.name);
}

/**
 * Spells a base of a template instance. A dependent base is either one of the template's arguments,
 * or a class whose name can be looked up as a member of the instance.
 */
function baseName(base: Cursor, pattern: Cursor, instance: Type): string {
  const { spelling, size, canonical } = base.type;
  if (size !== undefined) return canonical.spelling;
  const parameters = pattern.children.filter(
    ({ kind }) => kind >= CursorKind.TemplateTypeParameter && kind <= CursorKind.TemplateTemplateParameter,
  );
  const argument = instance.templateArguments[parameters.findIndex(({ name }) => name === spelling)];
  return argument?.canonical.spelling ?? `Probed::${/\w+(?=<|$)/.exec(spelling)?.[0]}`;
}

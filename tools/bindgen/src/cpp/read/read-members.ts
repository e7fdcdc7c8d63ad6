import type { Cursor, Type } from '../../clang/cursor.js';
import { CursorKind, TypeKind } from '../../clang/kinds.js';
import { type CppClass, type CppFunction, type CppType, referent } from '../model/model.js';
import type { Collector } from './collector.js';
import { isCallable, readVariable } from './read-declarations.js';
import { readType } from './read-type.js';

/** Adds a class's public fields. Those of an anonymous struct or union count as the class's own. */
export function addFields(owner: CppClass, record: Type, collector: Collector, start = 0, overlaps = false): void {
  const isUnion = overlaps || record.declaration?.kind === CursorKind.Union;
  for (const field of record.fields) {
    const type = field.type.canonical;
    const bitOffset = start + field.bitOffset;
    if (field.access !== 'public') {
      owner.hasHiddenData = true;
    } else if (field.name !== '') {
      owner.variables.push({
        name: field.name,
        namespaces: owner.namespaces,
        owner: owner.spelling,
        doc: field.doc,
        type: fieldType(owner, field, collector),
        isOffered: collector.offers(owner, field.name),
        place: { bitOffset, bitWidth: field.bitWidth ?? 0, overlaps: isUnion },
      });
    } else if (type.kind === TypeKind.Record) {
      addFields(owner, type, collector, bitOffset, isUnion);
    }
  }
}

/** Reads a field's type. A struct with no name is spelled as the `decltype` of the field. */
function fieldType(owner: CppClass, field: Cursor, collector: Collector): CppType {
  const type = field.type.canonical;
  const isUnnamed = type.kind === TypeKind.Record && /\((unnamed|anonymous) [^()]*\)$/.test(type.spelling);
  if (!isUnnamed || !type.declaration) return readType(type, collector.observe);
  const spelling = `decltype(${owner.spelling}::${field.name})`;
  collector.observe(type.declaration, spelling);
  return { kind: 'class', spelling, isConst: type.isConst };
}

/**
 * Adds a public base. `base` is undefined for one that is not public, which counts as hidden data.
 */
export function addBase(owner: CppClass, base: Type | undefined, collector: Collector): void {
  const type = base && readType(base, collector.observe);
  const declaration = base?.canonical.declaration;
  if (type?.kind !== 'class') owner.hasHiddenData = true;
  if (!type || !declaration) return;
  // A container is normally copied as a value. But a class that derives from one can only be filled
  // through the container's members, so those are bound.
  if (['sequence', 'map', 'tuple'].includes(type.kind) && !isStandard(owner)) {
    collector.adopt(declaration, type.spelling);
  }
  if (collector.library.classes.has(type.spelling)) owner.bases.push(type.spelling);
}

function isStandard({ namespaces }: CppClass): boolean {
  return namespaces[0] === 'std';
}

/** Adds everything in a class's definition except its fields. */
export function addMembers(owner: CppClass, members: readonly Cursor[], collector: Collector): void {
  for (const member of members) {
    if (member.kind === CursorKind.Destructor && !member.isDefaulted) {
      owner.declaresDestructor = true;
    }
    if (member.kind === CursorKind.BaseSpecifier) {
      addBase(owner, member.access === 'public' ? member.type : undefined, collector);
    } else if (member.kind === CursorKind.Friend) {
      addFriends(owner, member, collector);
    } else if (member.kind === CursorKind.UsingDeclaration) {
      for (const target of member.overloads.reverse()) {
        if (target.isCopyConstructor || target.isMoveConstructor) continue;
        addMember(owner, target, target.kind === CursorKind.Constructor ? target.access : member.access, collector);
      }
    } else {
      addMember(owner, member, member.access, collector);
    }
  }
}

/**
 * Adds one method, constructor, static member or nested type. A function that users cannot call is
 * still kept if it is virtual, or converts implicitly.
 */
export function addMember(owner: CppClass, member: Cursor, access: CppFunction['access'], collector: Collector): void {
  const place = { owner: owner.spelling, namespaces: owner.namespaces };
  const isConstructor = member.kind === CursorKind.Constructor;
  const name = isConstructor ? owner.name : member.name;
  const isOffered = access === 'public' && collector.offers(owner, name);
  if (isCallable(member)) {
    if (!isOffered && !member.isVirtual && !(access === 'public' && member.isConvertingConstructor)) {
      return;
    }
    const read = collector.readFunction(member);
    owner.functions.push({
      ...read,
      ...place,
      ...(isConstructor && { name }),
      access,
      isOffered,
      isImplicit: isStandard(owner),
    });
  } else if (member.kind === CursorKind.Variable) {
    if (isOffered) owner.variables.push({ ...readVariable(member, collector.observe), ...place });
  } else if (access === 'public') {
    collector.takeType(member);
  }
}

/**
 * Adds friend functions. One that is declared nowhere else is only found by argument-dependent
 * lookup, so it is called unqualified.
 */
function addFriends(owner: CppClass, friend: Cursor, collector: Collector): void {
  for (const declared of friend.children) {
    if (declared.kind !== CursorKind.Function || !isCallable(declared) || declared.template) {
      continue;
    }
    if (!collector.offers(owner, declared.name) || !collector.isNew(declared.usr)) continue;
    const read = collector.readFunction(declared);
    // A friend that takes no object of the class is there for the library's internal use.
    if (!read.parameters.some(({ type }) => referent(type).spelling === owner.spelling)) continue;
    collector.library.functions.push({ ...read, callee: declared.name, isUnqualified: true });
  }
}

import { Constant, type EnumType, Primitive, Storage } from '#client';
import type { Cursor } from '../clang/cursor.js';
import { CursorKind, TypeKind } from '../clang/kinds.js';
import type { Draft } from '../contract/draft.js';
import { UnbindableError } from '../errors/unbindable-error.js';
import type { NativeSource } from '../headers/native-source.js';
import { integerValue } from './evaluate.js';
import { enumeratorsOf } from './named-types.js';
import { unitSizeOf } from './primitives.js';
import type { TypeMapper } from './type-mapper.js';

/**
 * Adds the library's own types, the names of all types in use, and the constants of enumerations.
 */
export function readTypeNames(source: NativeSource, mapper: TypeMapper, draft: Draft): void {
  const { named, types } = mapper;
  const own = withNested(source.unit.cursors.filter(({ kind }) => kind <= CursorKind.Typedef)).filter(source.owns);
  const definitions = own.filter((cursor) => cursor.kind === CursorKind.Enum && cursor.isDefinition);
  for (const cursor of own) {
    if (!cursor.name || !source.selects(cursor.name)) continue;
    if (cursor.kind === CursorKind.Typedef) named.usedTypedefs.set(cursor.name, cursor);
    else if (isRecord(cursor)) mapper.target(cursor.type, cursor);
    else if (cursor.kind === CursorKind.Enum && cursor.isDefinition) named.enumeration(cursor.type);
  }

  const aliases = new Map<string, number>();
  for (const [name, typedef] of named.usedTypedefs) {
    const type = UnbindableError.or(undefined, () => typeOfAlias(typedef, mapper));
    if (type !== undefined) aliases.set(name, type);
  }
  for (const [name, type] of [...named.tags].filter(([tag]) => !aliases.has(tag))) {
    aliases.set(name, type);
  }
  draft.aliases.push(...[...aliases].map(([name, type]) => ({ name, type })));

  for (const definition of definitions.filter(({ isScopedEnum }) => !isScopedEnum)) {
    draft.constants.push(...constantsOf(definition, 0).filter(({ name }) => source.selects(name)));
  }
  for (const [owner, definition] of named.enumerations) {
    if ((types.at(owner).value as EnumType).name) {
      draft.constants.push(...constantsOf(definition, owner));
    }
  }
}

function typeOfAlias(typedef: Cursor, mapper: TypeMapper): number {
  const { type } = typedef;
  const { kind } = type.canonical;
  if (kind === TypeKind.Record || kind === TypeKind.Void) return mapper.target(type, typedef);
  if (kind !== TypeKind.ConstantArray) return mapper.map(type, 'stored', typedef);
  // An array of characters is bound as a sequence, not as text, because `$alloc` uses this type to
  // allocate memory for the elements.
  const element =
    unitSizeOf(type.element) === 1 ? mapper.types.primitive(Primitive.UINT8) : mapper.target(type.element, typedef);
  const length = { source: { $case: 'constant', value: type.count ?? 0 } } as const;
  return mapper.types.add({ $case: 'sequence', value: { element, storage: Storage.INLINE, length } });
}

function constantsOf(definition: Cursor, owner: number): Constant[] {
  const { underlyingType } = definition;
  return enumeratorsOf(definition).map(({ name, doc, value }) =>
    Constant.fromPartial({ name, doc, owner, value: integerValue(value, underlyingType) }),
  );
}

function isRecord({ kind }: Cursor): boolean {
  return kind === CursorKind.Struct || kind === CursorKind.Union;
}

/** Adds the types that are declared inside structs, because in C they are global too. */
function withNested(cursors: readonly Cursor[]): Cursor[] {
  return cursors.flatMap((cursor) => (isRecord(cursor) ? [cursor, ...withNested(cursor.children)] : cursor));
}

import { type TypeWriter, unionText } from './type-writer.js';
import { typeArgumentList, type UseSite } from './use-site.js';
import { runtimeType } from './vocabulary.js';

/**
 * The suffix that picks one of a class's several declarations. With no suffix, the name means what
 * the library returns: plain data for a plain class, and otherwise a handle.
 */
export type Variant = '' | '$Handle' | '$Init' | '$Implementation' | '$Snapshot';

/** A reference to an enumeration, a class or an instance of a generic class. */
export function namedType(writer: TypeWriter, type: number, site: UseSite, variant: Variant = ''): string {
  const { catalog, names } = writer;
  const kind = catalog.kind(type);
  const given = kind.$case === 'instance' ? kind.value.arguments : [];
  const args = (catalog.classOf(type)?.typeParameters ?? []).map((_, index) => {
    const argument = given[index];
    return argument === undefined ? 'unknown' : unionText(writer.typeArgument(argument, site));
  });
  return names.reference(catalog.definition(type), site.namespace) + variant + typeArgumentList(args);
}

/** The handle of a class. */
export function handleOf(writer: TypeWriter, type: number, site: UseSite): string {
  return namedType(writer, type, site, writer.catalog.classOf(type)?.plain ? '$Handle' : '');
}

/** The typed array of a number or an enumeration. */
export function typedArrayOf({ catalog, names }: TypeWriter, type: number): string | undefined {
  const numeric = catalog.numeric(type);
  return numeric && names.global(numeric.array.name);
}

/** The handle of a native pointer to `target`. */
export function pointerTo(writer: TypeWriter, target: number, site: UseSite): string {
  if (writer.catalog.classOf(target)) return handleOf(writer, target, site);
  if (target === 0) return `${runtimeType(writer, 'VoidPointer')}<$Types>`;
  const array = typedArrayOf(writer, target);
  if (array) return `${runtimeType(writer, 'NumberPointer')}<$Types, ${array}>`;
  const read = unionText(writer.resultType(target, site));
  const written = unionText(writer.argumentType(target, site));
  return `${runtimeType(writer, 'Pointer')}<$Types, ${read}, ${written}>`;
}

import { angled, type Site } from './site.js';
import { joined, type Writer } from './writer.js';

/** A class has several declarations. The bare name is what the library gives: a record if plain, else a handle. */
export type Facet = '' | '$Handle' | '$Init' | '$Implementation' | '$Snapshot';

/** A reference to an enumeration, a class or an instance of a generic class. */
export function named(writer: Writer, type: number, site: Site, facet: Facet = ''): string {
  const { catalog, names } = writer;
  const kind = catalog.kind(type);
  const given = kind.$case === 'instance' ? kind.value.arguments : [];
  const args = (catalog.classOf(type)?.typeParameters ?? []).map((_, index) => {
    const argument = given[index];
    return argument === undefined ? 'unknown' : joined(writer.argument(argument, site));
  });
  return names.reference(catalog.definition(type), site.namespace) + facet + angled(args);
}

/** The handle of a class. */
export function handleOf(writer: Writer, type: number, site: Site): string {
  return named(writer, type, site, writer.catalog.classOf(type)?.plain ? '$Handle' : '');
}

/** The typed array of a number or an enumeration. */
export function typedArrayOf({ catalog, names }: Writer, type: number): string | undefined {
  const numeric = catalog.numeric(type);
  return numeric && names.global(numeric.array.name);
}

/** The handle of a native pointer to `target`. */
export function pointerTo(writer: Writer, target: number, site: Site): string {
  if (writer.catalog.classOf(target)) return handleOf(writer, target, site);
  if (target === 0) return '$.VoidPointer<$Types>';
  const array = typedArrayOf(writer, target);
  if (array) return `$.NumberPointer<$Types, ${array}>`;
  return `$.Pointer<$Types, ${joined(writer.out(target, site))}, ${joined(writer.in(target, site))}>`;
}

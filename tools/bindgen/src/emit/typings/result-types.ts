// Writes the TypeScript types of values that come from the library: results, properties that are
// read, and the arguments of callbacks.
import { Primitive, type SequenceType, type Signature, Storage, withLengths } from '#client';
import { namedType, pointerTo, typedArrayOf } from './named-types.js';
import { callParameters, returnedType } from './signatures.js';
import { arrayOf, type TypeWriter, type Union, unionText, when } from './type-writer.js';
import { resolve, type UseSite } from './use-site.js';
import { runtimeType } from './vocabulary.js';

/** The result types of primitives. Apart from dates, any that is not listed is a `number`. */
const primitives: Partial<Record<Primitive, string>> = {
  [Primitive.VOID]: 'void',
  [Primitive.BOOL]: 'boolean',
  [Primitive.INT64]: 'bigint',
  [Primitive.UINT64]: 'bigint',
  [Primitive.BIG_INTEGER]: 'bigint',
  [Primitive.CHARACTER]: 'string',
  [Primitive.DECIMAL]: 'string',
  [Primitive.GUID]: 'string',
  [Primitive.TYPE]: 'string',
  [Primitive.ANY]: 'unknown',
  [Primitive.STREAM]: '$.ByteStream',
};

/** Lists the TypeScript types that a caller may receive for a type of the contract. */
export function resultType(writer: TypeWriter, type: number, site: UseSite): Union {
  const { catalog, names } = writer;
  const kind = catalog.kind(type);
  const of = (inner: number) => unionText(writer.resultType(inner, site));
  switch (kind.$case) {
    case 'primitive': {
      const isDate = kind.value === Primitive.DATE_TIME || kind.value === Primitive.DATE_TIME_OFFSET;
      return [isDate ? names.global('Date') : (primitives[kind.value] ?? 'number')];
    }
    case 'text':
      return ['string', ...when(kind.value.storage === Storage.POINTER, 'null')];
    case 'enumeration':
      return kind.value.name ? [namedType(writer, type, site)] : [of(kind.value.underlying)];
    case 'classType':
    case 'instance':
      return [namedType(writer, type, site)];
    case 'pointer':
      return [pointerTo(writer, kind.value.target, site), ...when(!kind.value.nonNull, 'null')];
    case 'cell':
      return [`$.Ref<${of(kind.value.target)}>`];
    case 'sequence':
      return [sequence(writer, kind.value, site), ...when(kind.value.storage === Storage.POINTER, 'null')];
    case 'map':
      return [`${names.global('Map')}<${of(kind.value.key)}, ${of(kind.value.value)}>`];
    case 'optional':
      return [...writer.resultType(kind.value.value, site), 'null'];
    case 'tuple':
      return [`[${kind.value.elements.map(of).join(', ')}]`];
    case 'choice':
      // In .NET the first alternative is the declared type, and the rest are only conversions to
      // it.
      return kind.value.alternatives
        .slice(0, writer.native ? undefined : 1)
        .flatMap((inner) => writer.resultType(inner, site));
    case 'function': {
      const result = functionResult(writer, kind.value, site);
      const form = (signature: Signature) => `(${callParameters(writer, signature, site).join(', ')}) => ${result}`;
      const full = withLengths(catalog, kind.value);
      const callable = full ? `(${form(kind.value)}) & (${form(full)})` : form(kind.value);
      return [`${runtimeType(writer, 'FunctionHandle')}<${callable}>`, ...when(kind.value.nullable, 'null')];
    }
    case 'variable': {
      const resolved = resolve(catalog, type, site);
      return typeof resolved === 'string' ? [resolved] : writer.resultType(resolved.type, resolved.site);
    }
  }
}

/**
 * What calling a function handle gives. The handle of a generic delegate, such as `Func<Task<int>>`,
 * does not show that it returns a task, so a synchronous client waits and gives the task's result.
 */
function functionResult(writer: TypeWriter, { result, asynchronous }: Signature, site: UseSite): string {
  const returned = returnedType(writer, result, site);
  return writer.style === 'sync' && asynchronous ? `$.Answer<${returned}>` : returned;
}

function sequence(writer: TypeWriter, { element, rank }: SequenceType, site: UseSite): string {
  const rows = '[]'.repeat(Math.max(rank - 1, 0));
  if (element === 0) return writer.names.global('Uint8Array') + rows;
  const resolved = resolve(writer.catalog, element, site);
  if (typeof resolved === 'string') return `$.ArrayOf<${resolved}>${rows}`;
  return (typedArrayOf(writer, resolved.type) ?? arrayOf(writer.resultType(element, site))) + rows;
}

/** Writes a type as the argument of a generic class. */
export function typeArgument(writer: TypeWriter, type: number, site: UseSite): Union {
  const resolved = resolve(writer.catalog, type, site);
  if (typeof resolved === 'string') return [resolved];
  const array = writer.catalog.kind(resolved.type).$case === 'primitive' && typedArrayOf(writer, resolved.type);
  return array ? [`$.NumberOf<${array}>`] : writer.resultType(resolved.type, resolved.site);
}

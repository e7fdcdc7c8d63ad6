import { Primitive, type Signature } from '../generated/outrigger/v1/contract.js';
import type { Catalog } from './catalog.js';
import { type Placed, visibleParameters } from './parameters.js';

const primitiveNames: Partial<Record<Primitive, string>> = {
  [Primitive.LONG_DOUBLE]: 'long double',
  [Primitive.CHARACTER]: 'char',
  [Primitive.GUID]: 'Guid',
  [Primitive.DATE_TIME]: 'DateTime',
  [Primitive.DATE_TIME_OFFSET]: 'DateTimeOffset',
  [Primitive.TIME_SPAN]: 'TimeSpan',
  [Primitive.BIG_INTEGER]: 'BigInteger',
  [Primitive.ANY]: 'object',
  [Primitive.TYPE]: 'Type',
};

/** A type in a few words, for messages and listings. */
export function describeType(catalog: Catalog, type: number): string {
  const kind = catalog.kind(type);
  const of = (inner: number): string => describeType(catalog, inner);
  switch (kind.$case) {
    case 'primitive':
      return primitiveNames[kind.value] ?? Primitive[kind.value].toLowerCase();
    case 'text':
      return 'string';
    case 'enumeration':
    case 'classType':
      return catalog.pathOfType(type).join('.') || 'struct';
    case 'pointer': {
      const qualifier = kind.value.constant ? 'const ' : '';
      return `${qualifier}${of(kind.value.target)}${kind.value.nonNull ? '&' : '*'}`;
    }
    case 'cell':
      return `ref<${of(kind.value.target)}>`;
    case 'sequence':
      return kind.value.element
        ? `${of(kind.value.element)}[${','.repeat(Math.max(kind.value.rank - 1, 0))}]`
        : 'bytes';
    case 'map':
      return `Map<${of(kind.value.key)}, ${of(kind.value.value)}>`;
    case 'optional':
      return `${of(kind.value.value)}?`;
    case 'tuple':
      return `[${kind.value.elements.map(of).join(', ')}]`;
    case 'choice':
      return kind.value.alternatives.map(of).join(' | ');
    case 'function':
      return `(${describeParameters(catalog, kind.value)}) => ${of(kind.value.result)}`;
    case 'variable':
      return `${kind.value.ofMember ? 'U' : 'T'}${kind.value.index || ''}`;
    case 'instance':
      return `${of(kind.value.definition)}<${kind.value.arguments.map(of).join(', ')}>`;
  }
}

/** The parameters that a caller passes, as `name: type, …`. */
export function describeParameters(
  catalog: Catalog,
  signature: Signature | undefined,
  passed: readonly Placed[] = visibleParameters(signature),
): string {
  const listed = passed.map(({ name, parameter }) => {
    const prefix = parameter.rest ? '...' : '';
    const suffix = parameter.optional ? '?' : '';
    return `${prefix}${name}${suffix}: ${describeType(catalog, parameter.type)}`;
  });
  return [...listed, ...(signature?.open ? ['...'] : [])].join(', ');
}

import { type PointerType, Primitive, type SequenceType, type Signature, Storage, type TextType } from '#client';
import { handleOf, named, typedArrayOf } from './named-types.js';
import { answers, callbackParameters, eventItem } from './signatures.js';
import { resolve, type Site } from './site.js';
import { arrayOf, joined, type Union, type Writer, when } from './writer.js';

/** The primitives that take more than they give. */
const primitives: Partial<Record<Primitive, Union>> = {
  [Primitive.INT64]: ['bigint', 'number'],
  [Primitive.UINT64]: ['bigint', 'number'],
  [Primitive.BIG_INTEGER]: ['bigint', 'number'],
  [Primitive.DECIMAL]: ['string', 'number', 'bigint'],
  [Primitive.TYPE]: ['$.TypeArgument<$Types>'],
};

/** All that the library takes for this type. */
export function inbound(writer: Writer, type: number, site: Site): Union {
  const { catalog, names } = writer;
  const kind = catalog.kind(type);
  const of = (inner: number) => joined(writer.in(inner, site));
  switch (kind.$case) {
    case 'primitive':
      return primitives[kind.value] ?? writer.out(type, site);
    case 'text':
      return text(writer, kind.value);
    case 'enumeration':
      return [...writer.out(type, site), ...when(catalog.numeric(type)?.bytes === 8, 'number')];
    case 'classType':
    case 'instance':
      return object(writer, type, site);
    case 'pointer':
      return [...pointer(writer, kind.value, site), ...when(!kind.value.nonNull, 'null')];
    case 'cell':
      return [`$.Ref<${of(kind.value.target)}>`, ...when(kind.value.nullable, 'null')];
    case 'sequence':
      return sequence(writer, kind.value, site);
    case 'map': {
      const { key, value } = kind.value;
      const byName = when(writer.in(key, site).includes('string'), `{ readonly [key: string]: ${of(value)} }`);
      return [`${names.global('ReadonlyMap')}<${of(key)}, ${of(value)}>`, ...byName];
    }
    case 'optional':
      return [...writer.in(kind.value.value, site), 'null'];
    case 'tuple':
      return [`readonly [${kind.value.elements.map(of).join(', ')}]`];
    case 'choice':
      return kind.value.alternatives.flatMap((alternative) => writer.in(alternative, site));
    case 'function':
      return [
        callback(writer, kind.value, site),
        ...when(writer.native, '$.Sentinel'),
        ...when(kind.value.nullable, 'null'),
      ];
    case 'variable': {
      const resolved = resolve(catalog, type, site);
      if (typeof resolved !== 'string') return writer.in(resolved.type, resolved.site);
      return [isBare(resolved, site) ? resolved : `$.In<${resolved}>`];
    }
  }
}

function isBare(variable: string, site: Site): boolean {
  return variable === 'unknown' || (site.inferring === true && site.memberArguments.includes(variable));
}

function text({ names }: Writer, { storage, unitSize }: TextType): Union {
  if (storage !== Storage.POINTER) return ['string', ...when(unitSize === 1, names.global('Uint8Array'))];
  const units = names.global(unitSize === 2 ? 'Uint16Array' : 'Uint32Array');
  return ['string', unitSize === 1 ? '$.TextMemory' : `$.NumberAddress<${units}>`, 'null'];
}

function object(writer: Writer, type: number, site: Site): Union {
  const { plain, literal, implementable } = writer.catalog.classOf(type) ?? {};
  return [
    ...when(!plain || writer.native, `$.Like<${handleOf(writer, type, site)}>`),
    ...when(plain || literal, named(writer, type, site, '$Init')),
    ...when(implementable && !writer.native, named(writer, type, site, '$Implementation')),
  ];
}

function pointer(writer: Writer, { target, constant }: PointerType, site: Site): Union {
  if (target === 0) return ['$.AnyMemory'];
  const array = typedArrayOf(writer, target);
  if (array) return [`$.NumberMemory<${array}>`];
  const described = writer.catalog.classOf(target);
  if (!described) {
    const { element } = writer.catalog.elementsOf(target);
    const rows = typedArrayOf(writer, element) ? [addressOf(writer, element, site)] : [];
    return [`$.Memory<${joined(writer.in(target, site))}>`, ...rows];
  }
  const record = named(writer, target, site, '$Init');
  return [
    `$.Address<${handleOf(writer, target, site)}>`,
    ...when(described.plain && constant, record),
    ...when(described.plain, `$.Copied<${record}>`),
    ...when(described.implementable, named(writer, target, site, '$Implementation')),
  ];
}

function sequence(writer: Writer, type: SequenceType, site: Site): Union {
  let union = elements(writer, type.element, site);
  for (let dimension = 1; dimension < type.rank; dimension++) union = [`readonly ${arrayOf(union)}`];
  const pointers = type.storage === Storage.POINTER ? [addressOf(writer, type.element, site), 'null'] : [];
  return [...union, ...when(type.acceptsText, 'string'), ...pointers];
}

/** The handles that may stand for an array of this element. */
function addressOf(writer: Writer, element: number, site: Site): string {
  if (writer.catalog.classOf(element)?.plain) return `$.Address<${handleOf(writer, element, site)}>`;
  const array = typedArrayOf(writer, element);
  return array ? `$.NumberAddress<${array}>` : '$.AnyPointer';
}

function elements(writer: Writer, element: number, site: Site): Union {
  const { catalog, names } = writer;
  if (element === 0) return [names.global('ArrayBufferView')];
  const resolved = resolve(catalog, element, site);
  if (typeof resolved === 'string') return [`${isBare(resolved, site) ? '$.Items' : '$.ArrayIn'}<${resolved}>`];
  const array = typedArrayOf(writer, resolved.type);
  // A `Buffer` is the usual form of bytes, whatever their sign.
  const isByte = catalog.numeric(resolved.type)?.bytes === 1;
  return [
    ...when(isByte, names.global('Uint8Array')),
    ...(array ? [array] : []),
    `readonly ${arrayOf(writer.in(element, site))}`,
  ];
}

function callback(writer: Writer, signature: Signature, site: Site): string {
  const args = `[${callbackParameters(writer, signature, site)}]`;
  if (signature.result !== 0) return `$.Callback<${args}, ${joined(answers(writer, signature.result, site))}>`;
  const item = eventItem(writer, signature, site);
  return `$.VoidCallback<${item === args ? args : `${args}, ${item}`}>`;
}

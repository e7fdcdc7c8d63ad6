// Writes the TypeScript types of values that go to the library: arguments, assigned values, and the
// results of callbacks.
import {
  isWideCharacter,
  isWindowsDll,
  type PointerType,
  Primitive,
  type SequenceType,
  type Signature,
  Storage,
  type TextType,
  takesResourceId,
} from '#client';
import { handleOf, namedType, typedArrayOf } from './named-types.js';
import { callbackParameters, callbackResultType, callbackStyle, eventItem } from './signatures.js';
import { arrayOf, type TypeWriter, type Union, unionText, when } from './type-writer.js';
import { resolve, type UseSite } from './use-site.js';
import { runtimeType } from './vocabulary.js';

/** The primitives that accept more types as arguments than they have as results. */
const primitives: Partial<Record<Primitive, Union>> = {
  [Primitive.INT64]: ['bigint', 'number'],
  [Primitive.UINT64]: ['bigint', 'number'],
  [Primitive.BIG_INTEGER]: ['bigint', 'number'],
  [Primitive.DECIMAL]: ['string', 'number', 'bigint'],
  [Primitive.TYPE]: ['$.TypeArgument<$Types>'],
};

/** Lists every TypeScript type that a caller may pass for a type of the contract. */
export function argumentType(writer: TypeWriter, type: number, site: UseSite): Union {
  const { catalog, names } = writer;
  const kind = catalog.kind(type);
  const of = (inner: number) => unionText(writer.argumentType(inner, site));
  switch (kind.$case) {
    case 'primitive':
      // A Node stream needs the event loop, which does not run during a synchronous call.
      if (kind.value === Primitive.STREAM && writer.style === 'sync' && !site.asynchronous) return [];
      return primitives[kind.value] ?? writer.resultType(type, site);
    case 'text':
      return [...text(writer, kind.value), ...when(takesResourceId(catalog.contract, kind.value), '$.Sentinel')];
    case 'enumeration':
      return [...writer.resultType(type, site), ...when(catalog.numeric(type)?.bytes === 8, 'number')];
    case 'classType':
    case 'instance':
      return object(writer, type, site);
    case 'pointer': {
      const { target, nonNull } = kind.value;
      // Windows' handles, such as `HKEY`, are pointers to structs, and many of them are constants.
      const takesSentinel = target !== 0 && !nonNull && isWindowsDll(catalog.contract);
      return [...pointer(writer, kind.value, site), ...when(takesSentinel, '$.Sentinel'), ...when(!nonNull, 'null')];
    }
    case 'cell':
      return [`$.Ref<${of(kind.value.target)}>`, ...when(kind.value.nullable, 'null')];
    case 'sequence':
      return sequence(writer, kind.value, site);
    case 'map': {
      const { key, value } = kind.value;
      const byName = when(
        writer.argumentType(key, site).includes('string'),
        `{ readonly [key: string]: ${of(value)} }`,
      );
      return [`${names.global('ReadonlyMap')}<${of(key)}, ${of(value)}>`, ...byName];
    }
    case 'optional':
      return [...writer.argumentType(kind.value.value, site), 'null'];
    case 'tuple':
      return [`readonly [${kind.value.elements.map(of).join(', ')}]`];
    case 'choice':
      return kind.value.alternatives.flatMap((alternative) => writer.argumentType(alternative, site));
    case 'function':
      return [
        callback(writer, kind.value, site),
        ...when(writer.native, '$.Sentinel'),
        ...when(kind.value.nullable, 'null'),
      ];
    case 'variable': {
      const resolved = resolve(catalog, type, site);
      if (typeof resolved !== 'string') return writer.argumentType(resolved.type, resolved.site);
      return [isBare(resolved, site) ? resolved : `$.In<${resolved}>`];
    }
  }
}

/**
 * Whether a type parameter is written without `$.In<…>`, which would stop TypeScript from inferring
 * it.
 */
function isBare(variable: string, site: UseSite): boolean {
  return variable === 'unknown' || (site.inferring === true && site.memberArguments.includes(variable));
}

function text({ names }: TypeWriter, { storage, unitSize, bstr }: TextType): Union {
  if (bstr) return ['string', 'null'];
  if (storage !== Storage.POINTER) {
    return ['string', ...when(unitSize === 1, names.global('Uint8Array'))];
  }
  const units = names.global(unitSize === 2 ? 'Uint16Array' : 'Uint32Array');
  return ['string', unitSize === 1 ? '$.TextMemory' : `$.NumberAddress<${units}>`, 'null'];
}

function object(writer: TypeWriter, type: number, site: UseSite): Union {
  const { plain, literal, implementable } = writer.catalog.classOf(type) ?? {};
  return [
    ...when(!plain || writer.native, `$.Like<${handleOf(writer, type, site)}>`),
    ...when(plain || literal, namedType(writer, type, site, '$Init')),
    ...when(implementable && !writer.native, namedType(writer, type, site, '$Implementation')),
  ];
}

/** The types that are accepted for a native pointer: handles, typed arrays and plain data. */
function pointer(writer: TypeWriter, { target, constant, length }: PointerType, site: UseSite): Union {
  if (target === 0) return ['$.AnyMemory'];
  const array = typedArrayOf(writer, target);
  if (array) return [`$.NumberMemory<${array}>`, ...when(isWideCharacter(writer.catalog, target), 'string')];
  const described = writer.catalog.classOf(target);
  if (!described) {
    const { element } = writer.catalog.elementsOf(target);
    const rows = typedArrayOf(writer, element) ? [addressOf(writer, element, site)] : [];
    return [`$.Memory<${unionText(writer.argumentType(target, site))}>`, ...rows];
  }
  const record = namedType(writer, target, site, '$Init');
  return [
    `$.Address<${handleOf(writer, target, site)}>`,
    ...when(described.plain && constant, record),
    ...when(described.plain, `$.Copied<${record}>`),
    ...when(described.arrayElement && length, `readonly $.Like<${handleOf(writer, target, site)}>[]`),
    ...when(described.implementable, namedType(writer, target, site, '$Implementation')),
  ];
}

function sequence(writer: TypeWriter, type: SequenceType, site: UseSite): Union {
  let union = elements(writer, type.element, site);
  for (let dimension = 1; dimension < type.rank; dimension++) union = [`readonly ${arrayOf(union)}`];
  const pointers = type.storage === Storage.POINTER ? [addressOf(writer, type.element, site), 'null'] : [];
  return [...union, ...when(type.acceptsText, 'string'), ...pointers];
}

/** The handles that may stand for an array of this element. */
function addressOf(writer: TypeWriter, element: number, site: UseSite): string {
  if (writer.catalog.classOf(element)?.plain) {
    return `$.Address<${handleOf(writer, element, site)}>`;
  }
  const array = typedArrayOf(writer, element);
  return array ? `$.NumberAddress<${array}>` : '$.AnyPointer';
}

/** The array types that are accepted for a sequence of this element. */
function elements(writer: TypeWriter, element: number, site: UseSite): Union {
  const { catalog, names } = writer;
  if (element === 0) return [names.global('ArrayBufferView')];
  const resolved = resolve(catalog, element, site);
  if (typeof resolved === 'string') {
    return [`${isBare(resolved, site) ? '$.Items' : '$.ArrayIn'}<${resolved}>`];
  }
  const array = typedArrayOf(writer, resolved.type);
  // A `Buffer` is the usual form of bytes, whatever their sign.
  const isByte = catalog.numeric(resolved.type)?.bytes === 1;
  return [
    ...when(isByte, names.global('Uint8Array')),
    ...(array ? [array] : []),
    `readonly ${arrayOf(writer.argumentType(element, site))}`,
  ];
}

/**
 * The type of a function that the client passes. One with no result may also feed a subscription.
 */
function callback(writer: TypeWriter, signature: Signature, site: UseSite): string {
  const args = `[${callbackParameters(writer, signature, site)}]`;
  const style = callbackStyle(writer, signature);
  if (signature.result !== 0) {
    const result = unionText(callbackResultType(writer, signature.result, site));
    return `${runtimeType({ style }, 'Callback')}<${args}, ${result}>`;
  }
  const item = eventItem(writer, signature, site);
  return `${runtimeType({ style }, 'VoidCallback')}<${item === args ? args : `${args}, ${item}`}>`;
}

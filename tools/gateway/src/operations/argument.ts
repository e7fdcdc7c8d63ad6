import { type Ref, ref } from 'outrigger';
import { OutriggerError, type Placed, type PointerType, Primitive, Storage } from '#client';
import { type Codec, fieldOf } from '../codecs/codec.js';
import type { Codecs } from '../codecs/codecs.js';
import type { FieldNames } from '../schema/names.js';
import type { FieldSpec, RpcContext, Wire } from '../schema/schema.js';

/** How a request gives one argument. */
export interface Argument {
  /** See `Codec.title`. */
  readonly title: string;
  readonly fields: readonly FieldSpec[];
  read(request: Wire, context: RpcContext): unknown;
  /** Set if the library may write to it. The response then has what it holds after the call. */
  readonly echo?: Codec;
}

export function argumentOf({ name, parameter }: Placed, names: FieldNames, codecs: Codecs): Argument {
  const field = names.claim(name);
  const argument = typed(field, parameter.type, parameter.optional, names, codecs);
  if (!parameter.optional) return argument;
  const isGiven = (request: Wire) => argument.fields.some((given) => request[given.name] !== undefined);
  return { ...argument, read: (request, context) => (isGiven(request) ? argument.read(request, context) : undefined) };
}

function typed(field: string, type: number, tracked: boolean, names: FieldNames, codecs: Codecs): Argument {
  const kind = codecs.catalog.kind(type);
  if (kind.$case === 'cell') return cell(field, codecs.of(kind.value.target));
  if (kind.$case === 'pointer') return pointer(field, kind.value, names, codecs);
  if (kind.$case !== 'sequence') return value(field, codecs.of(type), tracked);

  const { element, writable, rank, storage } = kind.value;
  const copied = writable && rank <= 1 ? buffer(field, element, names, codecs) : value(field, codecs.of(type), tracked);
  return storage === Storage.POINTER ? orHandle(field, copied, element, names, codecs) : copied;
}

function value(field: string, codec: Codec, tracked = false): Argument {
  return {
    title: codec.title,
    fields: [fieldOf(field, codec, tracked)],
    read: (request, { ids }) => codec.decode(request[field], ids),
  };
}

function cell(field: string, codec: Codec): Argument {
  return {
    title: `${codec.title}Ref`,
    fields: [fieldOf(field, codec)],
    read: (request, { ids }) => ref(codec.decode(request[field], ids) ?? undefined),
    echo: { ...codec, encode: (passed, ids) => codec.encode((passed as Ref<unknown>).value, ids) },
  };
}

/** Memory for the library to fill. The caller says how much, rather than sending zeros. */
function buffer(field: string, element: number, names: FieldNames, codecs: Codecs, least = 0): Argument {
  const codec = codecs.ofElements(element);
  const capacity = names.claim(`${field}_capacity`);
  const comment = `Pads ${field} with zeros to this many elements.`;
  return {
    title: codec.title,
    fields: [fieldOf(field, codec), { name: capacity, type: 'uint32', comment }],
    read(request, { ids, maxBytes }) {
      const given = (request[field] ?? []) as unknown[];
      const count = Math.max(given.length, Number(request[capacity] ?? least));
      const limit = Math.floor(maxBytes / (codec.type === 'bytes' ? 1 : 8));
      if (count > limit && count > given.length) {
        throw new OutriggerError('limit', `${capacity} is ${count}, and --max-message-bytes allows ${limit}.`);
      }
      if (codec.type !== 'bytes') return codec.decode(Array.from({ ...given, length: count }), ids);
      const padded = new Uint8Array(count);
      padded.set(given as number[]);
      return codec.decode(padded, ids);
    },
    echo: codec,
  };
}

function pointer(field: string, { target, constant, nonNull }: PointerType, names: FieldNames, codecs: Codecs) {
  let copied: Argument;
  // A forgotten output must not become a null pointer, which would crash the library for every caller.
  let emptyIsNull = constant && !nonNull;
  const kind = codecs.catalog.kind(target);
  if (kind.$case === 'primitive' && kind.value === Primitive.GUID) {
    copied = cell(field, codecs.of(target));
  } else if (codecs.catalog.classOf(target)?.plain) {
    copied = (constant ? value : cell)(field, codecs.of(target));
  } else if (target === 0 || codecs.catalog.numeric(target)) {
    const elements = codecs.ofElements(target);
    emptyIsNull ||= elements.type === 'bytes' && !nonNull;
    copied = constant ? value(field, elements) : buffer(field, target, names, codecs, 1);
  } else if (['pointer', 'text'].includes(kind.$case)) {
    const list = codecs.containers.list(codecs.of(target));
    const comment = `An array in place of ${field}, to which a null is added.`;
    copied = constant
      ? value(field, list)
      : orElse(cell(field, codecs.of(target)), names.claim(`${field}_items`), { ...list, comment });
  } else {
    return value(field, codecs.handleTo(target));
  }
  const read: Argument['read'] = (request, context) =>
    emptyIsNull && copied.fields.every(({ name }) => request[name] === undefined)
      ? null
      : copied.read(request, context);
  return orHandle(field, { ...copied, read }, target, names, codecs);
}

/** Natively, memory that is already in the host can stand in for a copy. */
function orHandle(field: string, copied: Argument, target: number, names: FieldNames, codecs: Codecs): Argument {
  const codec = { ...codecs.handleTo(target), comment: `In place of ${field}.` };
  return orElse(copied, names.claim(`${field}_handle`), codec);
}

/** Adds a field that, if set, is passed instead. Nothing then comes back. */
function orElse(usual: Argument, name: string, codec: Codec): Argument {
  const { echo } = usual;
  return {
    title: usual.title,
    fields: [...usual.fields, fieldOf(name, codec)],
    read: (request, context) =>
      request[name] === undefined ? usual.read(request, context) : codec.decode(request[name], context.ids),
    echo: echo && {
      ...echo,
      encode: (passed, ids) =>
        Object(passed) !== passed || codec.holds(passed) ? undefined : echo.encode(passed, ids),
    },
  };
}

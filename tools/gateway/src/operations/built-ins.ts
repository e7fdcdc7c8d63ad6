import { type Codec, fieldOf } from '../codecs/codec.js';
import type { Codecs } from '../codecs/codecs.js';
import { handle, text } from '../codecs/scalars.js';
import { FieldNames } from '../schema/names.js';
import type { FieldSpec, Operation, Wire } from '../schema/schema.js';
import { handleSubject, invoke } from './subject.js';

export function handleOperations(codecs: Codecs): Operation[] {
  const list = codecs.containers.list(handle);
  const request = [fieldOf('handles', list)];
  return [
    {
      name: 'Release',
      origin: 'Disposes these objects, and ends their leases. One that has already ended is no error.',
      request,
      response: [],
      async run({ handles = [] }, context) {
        await Promise.all((handles as Wire[]).map(({ id }) => context.ids.release(String(id))));
        await context.send({});
      },
    },
    {
      name: 'Renew',
      origin: 'Starts these leases afresh, as any other use of a handle does.',
      request,
      response: [],
      run({ handles }, context) {
        list.decode(handles, context.ids);
        return context.send({});
      },
    },
  ];
}

export function memoryOperations({ dynamic }: Codecs): Operation[] {
  const subject = handleSubject(new FieldNames());
  const count: FieldSpec = { name: 'count', type: 'uint32', label: 'optional', comment: 'In elements.' };
  const offset: FieldSpec = { name: 'offset', type: 'uint32', comment: 'In elements.' };
  const reader = (name: string, origin: string, method: string, codec: Codec): Operation => ({
    name,
    origin,
    request: [...subject.fields, count, offset],
    response: [fieldOf('value', codec)],
    async run(request, context) {
      const value = await invoke(subject.find(request, context), method, request.count, request.offset);
      await context.send({ value: codec.encode(value, context.ids) });
    },
  });
  return [
    {
      name: 'Allocate',
      origin: 'Sets aside zeroed elements of a type that the library names, such as "double". The default is one.',
      request: [{ name: 'type', type: 'string' }, count],
      response: [fieldOf('result', handle)],
      async run(request, context) {
        const memory = await invoke(context.client, '$alloc', request.type ?? '', request.count);
        await context.send({ result: handle.encode(memory, context.ids) });
      },
    },
    reader('Read', 'Reads elements: bytes as `data`, and others as a `list`.', '$read', dynamic),
    reader('ReadText', 'Reads text: `count` code units, or up to a zero.', '$text', text),
    {
      name: 'Write',
      origin: 'Writes elements: bytes as `data`, and others as a `list`.',
      request: [...subject.fields, fieldOf('value', dynamic), offset],
      response: [],
      async run(request, context) {
        const value = dynamic.decode(request.value, context.ids);
        await invoke(subject.find(request, context), '$write', value, request.offset);
        await context.send({});
      },
    },
  ];
}

/** A .proto has no place for a value. They are a map, since a library may have thousands, too many for fields. */
export function constantOperation({ catalog, containers, dynamic }: Codecs): Operation[] {
  const constants = catalog.contract.constants.map((constant) => {
    const { value } = constant;
    return [
      catalog.pathOf(constant).join('.'),
      value?.$case === 'bigInteger' ? BigInt(value.value) : value?.value,
    ] as const;
  });
  if (constants.length === 0) return [];
  const codec = containers.map(text, dynamic);
  return [
    {
      name: 'GetConstants',
      origin: "Gives the library's constants, by their dotted names.",
      request: [],
      response: [fieldOf('constants', codec)],
      run: (_, context) => context.send({ constants: codec.encode(new Map(constants), context.ids) }),
    },
  ];
}

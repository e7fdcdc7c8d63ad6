import { create, type MessageInitShape } from '@bufbuild/protobuf';
import {
  type DescriptorProtoSchema,
  type FileDescriptorProto,
  FileDescriptorProtoSchema,
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
} from '@bufbuild/protobuf/wkt';
import type { Message, Schema } from '../schema/schema.js';
import { protoPath } from './proto-file.js';
import { importsOf } from './well-known.js';

const scalars = new Map(
  Object.entries({
    bool: Type.BOOL,
    int32: Type.INT32,
    uint32: Type.UINT32,
    int64: Type.INT64,
    uint64: Type.UINT64,
    float: Type.FLOAT,
    double: Type.DOUBLE,
    string: Type.STRING,
    bytes: Type.BYTES,
  }),
);

/**
 * The descriptors that a compiler would make of the printed .proto, its imports first.
 * Those that proto-loader derives from text lose imports and presence, so strict reflection clients refuse them.
 */
export function describeProto(schema: Schema): FileDescriptorProto[] {
  const imports = importsOf(schema);
  const enumerations = new Set(schema.enumerations.map(({ name }) => name));
  const qualify = (name: string) => (name.startsWith('google.') ? `.${name}` : `.${schema.packageName}.${name}`);
  const typeOf = (name: string) =>
    scalars.has(name)
      ? { type: scalars.get(name) }
      : { type: enumerations.has(name) ? Type.ENUM : Type.MESSAGE, typeName: qualify(name) };

  const describeMessage = ({ name, fields }: Message): MessageInitShape<typeof DescriptorProtoSchema> => {
    // A message has one real oneof or none. Each optional field has its own, which is how presence is described.
    const oneofOf = (field: Message['fields'][number]) =>
      field.oneof ?? (field.label === 'optional' ? `_${field.name}` : undefined);
    const oneofs = [...new Set(fields.flatMap((field) => oneofOf(field) ?? []))];
    return {
      name,
      oneofDecl: oneofs.map((oneof) => ({ name: oneof })),
      field: fields.map((field) => ({
        name: field.name,
        jsonName: camelCase(field.name),
        number: field.number,
        label: field.key || field.label === 'repeated' ? Label.REPEATED : Label.OPTIONAL,
        ...typeOf(field.key ? `${name}.${entryName(field.name)}` : field.type),
        ...(oneofOf(field) && { oneofIndex: oneofs.indexOf(oneofOf(field) ?? '') }),
        ...(field.label === 'optional' && { proto3Optional: true }),
      })),
      nestedType: fields.flatMap(({ key, type, name: field }) => {
        if (!key) return [];
        const parts = Object.entries({ key, value: type }).map(([part, of], index) => ({
          name: part,
          jsonName: part,
          number: index + 1,
          label: Label.OPTIONAL,
          ...typeOf(of),
        }));
        return [{ name: entryName(field), field: parts, options: { mapEntry: true } }];
      }),
    };
  };

  const file = create(FileDescriptorProtoSchema, {
    name: protoPath(schema.packageName),
    package: schema.packageName,
    syntax: 'proto3',
    dependency: imports.map(({ name }) => name),
    messageType: schema.messages.map(describeMessage),
    enumType: schema.enumerations.map(({ name, values }) => ({
      name,
      value: values.map((value) => ({ name: value.name, number: value.number })),
    })),
    service: schema.services.map(({ name, rpcs }) => ({
      name,
      method: rpcs.map((rpc) => ({
        name: rpc.name,
        inputType: qualify(rpc.requestType),
        outputType: qualify(rpc.responseType),
        ...(rpc.streaming && { serverStreaming: true }),
      })),
    })),
  });
  return [...imports, file];
}

function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

function entryName(field: string): string {
  return `${camelCase(`_${field}`)}Entry`;
}

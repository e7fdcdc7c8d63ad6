import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { type FileDescriptorProto, FileDescriptorProtoSchema, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import type { Server, ServiceDefinition } from '@grpc/grpc-js';
import {
  loadFileDescriptorSetFromBuffer,
  loadSync,
  type MessageTypeDefinition,
  type PackageDefinition,
} from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { HealthImplementation, protoPath as healthProto, type ServingStatus } from 'grpc-health-check';
import { describeProto } from '../proto/describe-proto.js';
import type { Schema } from '../schema/schema.js';
import { type Backend, handleRpc } from './handle-rpc.js';

/** Serializers whose messages are as `Wire` says. */
export function loadServices(files: FileDescriptorProto[]): PackageDefinition {
  const set = toBinary(FileDescriptorSetSchema, create(FileDescriptorSetSchema, { file: files }));
  return loadFileDescriptorSetFromBuffer(Buffer.from(set), { longs: String });
}

/** Adds the library's services, reflection and health. Returns the function that sets the health of them all. */
export function addServices(server: Server, schema: Schema, backend: Backend): (status: ServingStatus) => void {
  const files = describeProto(schema);
  const loaded = loadServices(files);
  const names = schema.services.map(({ name, rpcs }) => {
    const fullName = `${schema.packageName}.${name}`;
    const handlers = Object.fromEntries(rpcs.map((rpc) => [rpc.name, handleRpc(rpc, backend)]));
    server.addService(loaded[fullName] as ServiceDefinition, handlers);
    return fullName;
  });

  const fileDescriptorProtos = [...files, healthDescriptor()].map((file) =>
    Buffer.from(toBinary(FileDescriptorProtoSchema, file)),
  );
  // Reflection reads nothing of a definition but its descriptors.
  const described = { library: { fileDescriptorProtos } } as unknown as PackageDefinition;
  new ReflectionService(described).addToServer(server);

  const health = new HealthImplementation();
  health.addToServer(server);
  return (status) => {
    for (const name of ['', ...names]) health.setStatus(name, status);
  };
}

/** proto-loader names the entries of a map after its field, without the ending that strict clients insist on. */
function healthDescriptor(): FileDescriptorProto {
  const definition = loadSync(healthProto)['grpc.health.v1.HealthCheckRequest'] as MessageTypeDefinition<
    object,
    object
  >;
  const file = fromBinary(FileDescriptorProtoSchema, Buffer.concat(definition.fileDescriptorProtos));
  for (const { field, nestedType } of file.messageType) {
    for (const entry of nestedType.filter(({ options }) => options?.mapEntry)) {
      for (const map of field.filter(({ typeName }) => typeName === entry.name)) map.typeName += 'Entry';
      entry.name += 'Entry';
    }
  }
  return file;
}

import { DurationSchema, type FileDescriptorProto, TimestampSchema } from '@bufbuild/protobuf/wkt';
import type { Schema } from '../schema/schema.js';

/** The files of protobuf's own that a schema uses. */
export function importsOf({ messages }: Schema): FileDescriptorProto[] {
  return [DurationSchema, TimestampSchema]
    .filter(({ typeName }) => messages.some(({ fields }) => fields.some(({ type }) => type === typeName)))
    .map(({ file }) => file.proto);
}

import { oneLine } from '../schema/names.js';
import type { Enumeration, FieldSpec, Message, Numbered, Reserved, Schema, Service } from '../schema/schema.js';
import { importsOf } from './well-known.js';

/** The text of a .proto, laid out as `buf format` would. */
export function printProto(schema: Schema): string {
  const header = [
    '// Written by `outrigger proto`. Keep this file: the next run reads it, to keep its names and numbers.',
    ...(schema.skipped.length > 0 ? ['//', '// Not expressed:'] : []),
    ...schema.skipped.flatMap(({ name, reason }) => comment(`- ${name}: ${reason}`)),
    'syntax = "proto3";',
  ];
  const sections = [
    header,
    [`package ${schema.packageName};`],
    importsOf(schema).map((file) => `import "${file.name}";`),
    ...schema.services.map((service) => printService(service, schema.packageName)),
    ...schema.messages.map(printMessage),
    ...schema.enumerations.map(printEnumeration),
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function comment(text: string | undefined): string[] {
  return text ? [`// ${oneLine(text)}`] : [];
}

function block(opening: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [`${opening} {}`] : [`${opening} {`, ...lines.map((line) => `  ${line}`), '}'];
}

function printService(service: Service, packageName: string): string[] {
  // An RPC hides a message of the same name, unless that is given in full.
  const hidden = new Set(service.rpcs.map(({ name }) => name));
  const refer = (message: string) => (hidden.has(message) ? `.${packageName}.${message}` : message);
  const rpcs = service.rpcs.flatMap((rpc) => [
    ...comment(rpc.origin),
    `rpc ${rpc.name}(${refer(rpc.requestType)}) returns (${rpc.streaming ? 'stream ' : ''}${refer(rpc.responseType)});`,
  ]);
  return [...comment(service.comment), ...block(`service ${service.name}`, rpcs)];
}

function printField(field: Numbered<FieldSpec>): string[] {
  const type = field.key ? `map<${field.key}, ${field.type}>` : field.type;
  return [...comment(field.comment), `${field.label ? `${field.label} ` : ''}${type} ${field.name} = ${field.number};`];
}

function printMessage(message: Message): string[] {
  const oneof = message.fields[0]?.oneof;
  const fields = message.fields.flatMap(printField);
  const body = [...printReserved(message.reserved), ...(oneof ? block(`oneof ${oneof}`, fields) : fields)];
  return [...comment(message.comment), ...block(`message ${message.name}`, body)];
}

function printEnumeration(enumeration: Enumeration): string[] {
  const values = enumeration.values.flatMap((value) => [...comment(value.comment), `${value.name} = ${value.number};`]);
  const body = [...printReserved(enumeration.reserved), ...values];
  return [...comment(enumeration.comment), ...block(`enum ${enumeration.name}`, body)];
}

function printReserved({ ranges, names }: Reserved): string[] {
  const numbers = ranges.map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`));
  return [numbers, names.map((name) => JSON.stringify(name))]
    .filter((items) => items.length > 0)
    .map((items) => `reserved ${items.join(', ')};`);
}

// Declares the members that are not called: properties, variables, native fields and events.
import { type Field, type Member, MemberKind, Storage } from '#client';
import { propertyKey } from '../javascript/syntax.js';
import type { MemberGroup } from './member-groups.js';
import { pointerTo } from './named-types.js';
import type { ObjectBody } from './object-body.js';
import { callbackParameters, eventItem, handlerResultType, returnedType } from './signatures.js';
import { type TypeWriter, unionText } from './type-writer.js';
import type { UseSite } from './use-site.js';

/** The types with which one member is used. */
interface Access {
  /** What reading a property gives, unless it is write-only. */
  readonly get?: string;
  /** What writing it takes, unless it is read-only. */
  readonly set?: string;
  /** For a native field: the pointer to it. */
  readonly address?: string;
  /** For an event: the object that subscribes to it. */
  readonly event?: string;
}

/** Declares a name that stands for a property, an event or a field, or for several of those. */
export function declareProperty(
  writer: TypeWriter,
  body: ObjectBody,
  name: string,
  { values, field }: MemberGroup,
  site: UseSite,
  doc: readonly string[],
): void {
  const key = propertyKey(name);
  const accesses = field ? [ofField(writer, field, site)] : values.map((member) => ofMember(writer, member, site));
  if (writer.style === 'async') {
    const types = new Set(accesses.map(awaitedProperty));
    body.add(name, [...doc, `readonly ${key}: ${[...types].join(' & ')};`]);
    return;
  }
  const event = accesses.find((access) => access.event)?.event;
  const property = accesses.find((access) => !access.event);
  const declaration = plainProperty(key, event ?? property?.get ?? 'unknown', property?.set);
  body.add(name, [...doc, ...declaration], property && tableEntry(key, property));
}

/** In `index.d.ts` a property is a promise, which carries marks for `$set` and `$field`. */
function awaitedProperty({ get = 'unknown', set, address, event }: Access): string {
  if (event) return event;
  if (address) return `$.Field<${get}, ${set}, ${address}>`;
  return set ? `$.Writable<${get}, ${set}>` : get;
}

/** In `sync.d.ts` a property is read and assigned. It needs accessors if the two types differ. */
function plainProperty(key: string, read: string, written: string | undefined): string[] {
  if (!written) return [`readonly ${key}: ${read};`];
  if (written === read) return [`${key}: ${read};`];
  return [`get ${key}(): ${read};`, `set ${key}(value: ${written});`];
}

/** A property's line in the table that `$get`, `$set` and `$field` are typed from. */
function tableEntry(key: string, { get, set, address }: Access): string {
  const columns = Object.entries({ get, set, address }).filter(([, type]) => type);
  return `${key}: { ${columns.map(([column, type]) => `${column}: ${type}`).join('; ')} };`;
}

function ofMember(writer: TypeWriter, member: Member, site: UseSite): Access {
  const { signature } = member;
  if (member.kind === MemberKind.EVENT) {
    const handler = `(${callbackParameters(writer, signature, site)}) => ${handlerResultType(writer, member, site)}`;
    return { event: `$.LibraryEvent<${eventItem(writer, signature, site)}, ${handler}>` };
  }
  const type = signature?.result ?? 0;
  return {
    get: member.writeOnly ? undefined : returnedType(writer, type, site, signature?.asynchronous),
    set: member.readOnly ? undefined : unionText(writer.argumentType(member.setterType || type, site)),
  };
}

function ofField(writer: TypeWriter, { type }: Field, site: UseSite): Access {
  return {
    get: returnedType(writer, type, site),
    set: unionText(writer.argumentType(type, site)),
    address: pointerTo(writer, addressed(writer, type), site),
  };
}

/** What the address of a field points to: for an array in the struct, its elements. */
function addressed({ catalog }: TypeWriter, type: number): number {
  const kind = catalog.kind(type);
  if (kind.$case === 'sequence' && kind.value.storage === Storage.INLINE) return kind.value.element;
  return kind.$case === 'text' && kind.value.storage === Storage.INLINE ? 0 : type;
}

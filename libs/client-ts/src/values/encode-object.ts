import { closest } from 'fastest-levenshtein';
import { describeType } from '../contract/describe-type.js';
import { safeName } from '../contract/safe-name.js';
import { type ClassType, type Implementable, MemberKind } from '../generated/outrigger/v1/contract.js';
import type { Entry } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { isInstance } from './assignable.js';
import { callbackFor, keyOfMember } from './callback.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';
import type { Encode, Encoded, Outgoing } from './outgoing.js';

/** A value for a class, or for an instance of a generic one. */
export function encodeObject(
  type: number,
  declared: ClassType,
  value: unknown,
  outgoing: Outgoing,
  encode: Encode,
): Encoded {
  const { catalog } = outgoing;
  const state = handleOf(value);
  if (state && isInstance(catalog, state, type)) return encodeHandle(value, outgoing);
  if (value === null && !declared.plain && !declared.valueType) return NULL;
  const takesRecord = declared.plain || declared.literal;
  if (isPlainObject(value)) {
    const implementation =
      declared.implementable && encodeImplementation(declared, declared.implementable, value, outgoing);
    const implemented = implementation && !(implementation instanceof Mismatch);
    const hasMethods = Object.values(value).some((field) => typeof field === 'function');
    if (takesRecord && !(implemented && hasMethods)) return encodeRecord(declared, value, outgoing, encode);
    if (implementation) return implementation;
  }
  return new Mismatch(
    () => `${declared.plain ? 'an object with the fields of' : 'a handle to'} ${describeType(catalog, type)}`,
    value,
  );
}

export function encodeRecord(declared: ClassType, value: object, outgoing: Outgoing, encode: Encode): Encoded {
  return encodeFields(value, outgoing, (key, item) => {
    const field = declared.fields.find(({ name }) => safeName(name) === key);
    if (field) return [field.name, encode(field.type, item, outgoing)];
    const expected = (): string => {
      const names = declared.fields.map(({ name }) => safeName(name));
      const advice = names.length > 0 ? ` (did you mean ${closest(key, names)}?)` : '';
      return `left out, since ${declared.name || 'the struct'} has no such field${advice}`;
    };
    return [key, new Mismatch(expected, item)];
  });
}

/** A record of an object's own entries. One that is undefined is omitted. */
export function encodeFields(
  value: object,
  outgoing: Outgoing,
  encodeField: (key: string, item: unknown) => [name: string, Encoded],
): Encoded {
  return outgoing.nested(() => {
    const entries: Entry[] = [];
    for (const [key, item] of Object.entries(value)) {
      if (item === undefined) continue;
      const [name, encoded] = encodeField(key, item);
      if (encoded instanceof Mismatch) return encoded.inside(key);
      entries.push({ name, value: encoded });
    }
    return { kind: { $case: 'record', value: { entries, type: 0 } } };
  });
}

export function encodeImplementation(
  declared: ClassType,
  { members, required }: Implementable,
  value: object,
  outgoing: Outgoing,
): Encoded {
  const { catalog } = outgoing;
  const supplied = members.filter((index) => {
    const { member } = catalog.entry(index);
    const key = keyOfMember(value, member);
    return (
      key !== undefined && (member.kind !== MemberKind.UNSPECIFIED || typeof Reflect.get(value, key) === 'function')
    );
  });
  const missing = required.filter((index) => !supplied.includes(index));
  if (missing.length > 0 || (supplied.length === 0 && Object.keys(value).length > 0)) {
    return new Mismatch(() => {
      const names = new Set((missing.length > 0 ? missing : members).map((index) => catalog.entry(index).member.name));
      return `a handle to ${declared.name}, or an object that has ${[...names].join(missing.length > 0 ? ', ' : ' or ')}`;
    }, value);
  }
  const callback = callbackFor(value, declared);
  outgoing.attachments.push({ kind: 'callback', callback });
  return { kind: { $case: 'implementation', value: { callback: callback.id, members: supplied } } };
}

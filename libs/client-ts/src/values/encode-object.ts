import { closest } from 'fastest-levenshtein';
import { describeType } from '../contract/describe-type.js';
import { safeName } from '../contract/safe-name.js';
import { type ClassType, type Implementable, MemberKind } from '../generated/outrigger/v1/contract.js';
import type { Entry } from '../generated/outrigger/v1/value.js';
import { isInstance } from './assignable.js';
import { callbackFor, keyOfMember } from './callback.js';
import type { Encode, EncodeContext, Encoded } from './encode-context.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { handleOf } from './handle-state.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';

/**
 * Encodes a value for a class, or for an instance of a generic one. Depending on the class, that
 * may be a handle, null, an object with its fields, or an object that implements it.
 */
export function encodeObject(
  type: number,
  declared: ClassType,
  value: unknown,
  context: EncodeContext,
  encode: Encode,
): Encoded {
  const { catalog } = context;
  const state = handleOf(value);
  if (state && isInstance(catalog, state, type)) return encodeHandle(value, context);
  if (value === null && !declared.plain && !declared.valueType) return NULL;
  const takesRecord = declared.plain || declared.literal;
  if (isPlainObject(value)) {
    const implementation =
      declared.implementable && encodeImplementation(declared, declared.implementable, value, context);
    const implemented = implementation && !(implementation instanceof Mismatch);
    const hasMethods = Object.values(value).some((field) => typeof field === 'function');
    if (takesRecord && !(implemented && hasMethods)) {
      return encodeRecord(declared, value, context, encode);
    }
    if (implementation) return implementation;
  }
  return new Mismatch(
    () => `${declared.plain ? 'an object with the fields of' : 'a handle to'} ${describeType(catalog, type)}`,
    value,
  );
}

/** Encodes an object as the fields of a struct or a class. A key that is no field does not fit. */
export function encodeRecord(declared: ClassType, value: object, context: EncodeContext, encode: Encode): Encoded {
  return encodeFields(value, context, (key, item) => {
    const field = declared.fields.find(({ name }) => safeName(name) === key);
    if (field) return [field.name, encode(field.type, item, context)];
    const expected = (): string => {
      const names = declared.fields.map(({ name }) => safeName(name));
      const advice = names.length > 0 ? ` (did you mean ${closest(key, names)}?)` : '';
      return `left out, since ${declared.name || 'the struct'} has no such field${advice}`;
    };
    return [key, new Mismatch(expected, item)];
  });
}

/** Encodes an object's own entries as a record, leaving out those that are undefined. */
export function encodeFields(
  value: object,
  context: EncodeContext,
  encodeField: (key: string, item: unknown) => [name: string, Encoded],
): Encoded {
  return context.nested(() => {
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

/**
 * Encodes an object that implements an interface or overrides a class's methods. The host is told
 * which members it supplies, and calls them as callbacks.
 */
export function encodeImplementation(
  declared: ClassType,
  { members, required }: Implementable,
  value: object,
  context: EncodeContext,
): Encoded {
  const { catalog } = context;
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
      const wanted = missing.length > 0 ? missing : members;
      const names = new Set(wanted.map((index) => catalog.entry(index).member.name));
      const list = [...names].join(missing.length > 0 ? ', ' : ' or ');
      return `a handle to ${declared.name}, or an object that has ${list}`;
    }, value);
  }
  const callback = callbackFor(value, declared);
  context.attachments.push({ kind: 'callback', callback });
  return { kind: { $case: 'implementation', value: { callback: callback.id, members: supplied } } };
}

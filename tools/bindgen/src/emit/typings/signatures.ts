import { type Member, outputsOf, type Placed, reportedCodes, type Signature, visibleParameters } from '#client';
import type { CallStyle } from '../javascript/call-style.js';
import { propertyKey, uniqueName, valueName } from '../javascript/syntax.js';
import { namedType, pointerTo } from './named-types.js';
import { arrayOf, type TypeWriter, type Union, unionText, when } from './type-writer.js';
import { resolve, type UseSite } from './use-site.js';

/** The parameters that a caller passes, or a callback receives, under legal and distinct names. */
export function parametersOf(signature: Signature | undefined): Placed[] {
  const taken = new Set<string>();
  return visibleParameters(signature).map((placed) => ({ ...placed, name: uniqueName(valueName(placed.name), taken) }));
}

/**
 * Writes the parameter list of a call into the library, without the first `skip` parameters.
 * `narrowed` replaces the types at some positions.
 */
export function callParameters(
  writer: TypeWriter,
  signature: Signature | undefined,
  memberSite: UseSite,
  skip = 0,
  narrowed?: ReadonlyMap<number, (site: UseSite) => Union>,
): string[] {
  const site = { ...memberSite, asynchronous: signature?.asynchronous };
  const parameters = parametersOf(signature).slice(skip);
  const lastRequired = parameters.findLastIndex(({ parameter }) => !parameter.optional && !parameter.rest);
  const list = parameters.map(({ name, parameter }, position) => {
    const kind = writer.catalog.kind(parameter.type);
    const sequence = kind.$case === 'optional' ? writer.catalog.kind(kind.value.value) : kind;
    if (parameter.rest && sequence.$case === 'sequence' && position === parameters.length - 1 && !signature?.open) {
      // As in C#, the array itself may be passed instead.
      return `...${name}: ${arrayOf(writer.argumentType(sequence.value.element, site))} | [${unionText(writer.argumentType(parameter.type, site))}]`;
    }
    const union = narrowed?.get(position + skip)?.(site) ?? writer.argumentType(parameter.type, site);
    if (position > lastRequired) return `${name}?: ${unionText(union)}`;
    return `${name}: ${unionText([...union, ...when(parameter.optional, 'undefined')])}`;
  });
  return [...list, ...when(signature?.open, '...$rest: $.Variadic<$Types>[]')];
}

/**
 * Writes what a call of a member returns. With output parameters or error codes, it is an object
 * that holds them beside the result.
 */
export function callResult(writer: TypeWriter, member: Member, site: UseSite): string {
  const { signature } = member;
  const codes = reportedCodes(member);
  const outputs = new Map(outputsOf(signature, codes).map(({ name, parameter }) => [name, parameter]));
  const result = signature?.result ?? 0;
  const extras = [
    ...[...outputs].map(([name, parameter]) => {
      const kind = writer.catalog.kind(parameter.type);
      const target = kind.$case === 'cell' ? kind.value.target : parameter.type;
      return `${propertyKey(name)}: ${unionText(writer.resultType(target, site))}`;
    }),
    ...codes.map((name) => `${name}: number`),
  ];
  if (extras.length === 0) return returnedType(writer, result, site, signature?.asynchronous);
  const fields = [...when(result, `result: ${unionText(writer.resultType(result, site))}`), ...extras];
  const object = `{ ${fields.join('; ')} }`;
  return writer.style === 'async' || signature?.asynchronous ? promiseOf(writer, object) : object;
}

/**
 * Writes what a call or a read gives, for a result of this type. In `index.d.ts` that is a promise.
 * If the value may be a handle, it is a pending object, on which calls can be chained. In
 * `sync.d.ts` it is the value itself, or a plain promise for a task.
 */
export function returnedType(writer: TypeWriter, type: number, site: UseSite, isTask = false): string {
  const value = unionText(writer.resultType(type, site));
  if (writer.style === 'sync') return isTask ? promiseOf(writer, value) : value;
  const wrappers = { handle: '$.Pending', unknown: '$.Result', value: writer.names.global('Promise') };
  return `${wrappers[resultCategory(writer, type, site)]}<${value}>`;
}

function promiseOf({ names }: TypeWriter, value: string): string {
  return `${names.global('Promise')}<${value}>`;
}

/**
 * Whether a result is a handle or a value. It is `'unknown'` for a type parameter, which may be
 * either.
 */
function resultCategory(writer: TypeWriter, type: number, site: UseSite): 'handle' | 'value' | 'unknown' {
  const resolved = resolve(writer.catalog, type, site);
  if (typeof resolved === 'string') return resolved === 'unknown' ? 'value' : 'unknown';
  const kind = writer.catalog.kind(resolved.type);
  if (kind.$case === 'optional') return resultCategory(writer, kind.value.value, resolved.site);
  const isObject = writer.catalog.classOf(resolved.type)?.plain === false;
  return isObject || kind.$case === 'pointer' ? 'handle' : 'value';
}

/** What a callback receives for a parameter of this type. */
export function callbackArgumentType(writer: TypeWriter, type: number, site: UseSite): Union {
  const kind = writer.catalog.kind(type);
  if (kind.$case !== 'cell') return writer.resultType(type, site);
  const target = kind.value.target;
  // The callback both reads and writes the cell, so the result type is used, and a 64-bit integer
  // stays a `bigint`.
  const value = unionText(writer.resultType(target, site));
  return [writer.native ? `$.NativeRef<${value}, ${pointerTo(writer, target, site)}>` : `$.Ref<${value}>`];
}

/** The parameter list of a callback. */
export function callbackParameters(writer: TypeWriter, signature: Signature | undefined, site: UseSite): string {
  return parametersOf(signature)
    .map(({ name, parameter }) => `${name}: ${unionText(callbackArgumentType(writer, parameter.type, site))}`)
    .join(', ');
}

/**
 * The types that a callback may return. A boolean is allowed for a native integer, which is how C
 * asks for yes or no.
 */
export function callbackResultType(writer: TypeWriter, result: number, site: UseSite): Union {
  return [
    ...writer.argumentType(result, site),
    ...when(writer.native && writer.catalog.numeric(result)?.range, 'boolean'),
  ];
}

/** Whether a callback may be async. For a synchronous client, only one that returns a task may. */
export function callbackStyle({ style }: TypeWriter, signature: Signature | undefined): CallStyle {
  return signature?.asynchronous ? 'async' : style;
}

/** What an event's handler, or an implementation of a member, returns. */
export function handlerResultType(writer: TypeWriter, { signature, setterType }: Member, site: UseSite): string {
  const result = setterType || signature?.result;
  const mayBeAsync = callbackStyle(writer, signature) === 'async';
  if (!result) return mayBeAsync ? 'unknown' : '$.SyncVoid';
  const value = unionText(callbackResultType(writer, result, site));
  return mayBeAsync ? `$.Answer<${value}>` : value;
}

/**
 * The type of a subscription's item: a tuple of the callback's arguments, with event data copied.
 */
export function eventItem(writer: TypeWriter, signature: Signature | undefined, site: UseSite): string {
  const copied = (type: number, at: UseSite): Union => {
    const resolved = resolve(writer.catalog, type, at);
    if (typeof resolved === 'string') return [resolved];
    const kind = writer.catalog.kind(resolved.type);
    if (kind.$case === 'optional') return [...copied(kind.value.value, resolved.site), 'null'];
    const { snapshot, plain } = writer.catalog.classOf(resolved.type) ?? {};
    if (snapshot && !plain) return [namedType(writer, resolved.type, resolved.site, '$Snapshot')];
    return callbackArgumentType(writer, resolved.type, resolved.site);
  };
  const elements = parametersOf(signature).map(
    ({ name, parameter }) => `${name}: ${unionText(copied(parameter.type, site))}`,
  );
  return `[${elements.join(', ')}]`;
}

import { type Member, outputsOf, type Placed, type Signature, visibleParameters } from '#client';
import { claim, propertyKey, valueName } from '../syntax.js';
import { named, pointerTo } from './named-types.js';
import { resolve, type Site } from './site.js';
import { arrayOf, joined, type Union, type Writer, when } from './writer.js';

/** The parameters that a caller passes, or a callback receives, under legal and distinct names. */
export function parametersOf(signature: Signature | undefined): Placed[] {
  const taken = new Set<string>();
  return visibleParameters(signature).map((placed) => ({ ...placed, name: claim(valueName(placed.name), taken) }));
}

/** The parameter list of a call into the library, less the first `skip`. `narrowed` replaces types, by position. */
export function callParameters(
  writer: Writer,
  signature: Signature | undefined,
  site: Site,
  skip = 0,
  narrowed?: ReadonlyMap<number, (site: Site) => Union>,
): string[] {
  const parameters = parametersOf(signature).slice(skip);
  const lastRequired = parameters.findLastIndex(({ parameter }) => !parameter.optional && !parameter.rest);
  const list = parameters.map(({ name, parameter }, position) => {
    const kind = writer.catalog.kind(parameter.type);
    const sequence = kind.$case === 'optional' ? writer.catalog.kind(kind.value.value) : kind;
    if (parameter.rest && sequence.$case === 'sequence' && position === parameters.length - 1 && !signature?.open) {
      // As in C#, the array itself may be passed instead.
      return `...${name}: ${arrayOf(writer.in(sequence.value.element, site))} | [${joined(writer.in(parameter.type, site))}]`;
    }
    const union = narrowed?.get(position + skip)?.(site) ?? writer.in(parameter.type, site);
    if (position > lastRequired) return `${name}?: ${joined(union)}`;
    return `${name}: ${joined([...union, ...when(parameter.optional, 'undefined')])}`;
  });
  return [...list, ...when(signature?.open, '...$rest: $.Variadic<$Types>[]')];
}

/** What a call of this member returns. */
export function callResult(writer: Writer, { signature, capturesErrno, check }: Member, site: Site): string {
  const result = signature?.result ?? 0;
  const extras = [
    ...[...new Map(outputsOf(signature).map(({ name, parameter }) => [name, parameter]))].map(([name, parameter]) => {
      const kind = writer.catalog.kind(parameter.type);
      const target = kind.$case === 'cell' ? kind.value.target : parameter.type;
      return `${propertyKey(name)}: ${joined(writer.out(target, site))}`;
    }),
    ...when(capturesErrno && !check, 'errno: number'),
  ];
  if (extras.length === 0) return promised(writer, result, site);
  const fields = [...when(result, `result: ${joined(writer.out(result, site))}`), ...extras];
  return `${writer.names.global('Promise')}<{ ${fields.join('; ')} }>`;
}

/** A promise of this type, which is a pending object if it may be a handle. */
export function promised(writer: Writer, type: number, site: Site): string {
  const wrappers = { handle: '$.Pending', unknown: '$.Result', value: writer.names.global('Promise') };
  return `${wrappers[natureOf(writer, type, site)]}<${joined(writer.out(type, site))}>`;
}

function natureOf(writer: Writer, type: number, site: Site): 'handle' | 'value' | 'unknown' {
  const resolved = resolve(writer.catalog, type, site);
  if (typeof resolved === 'string') return resolved === 'unknown' ? 'value' : 'unknown';
  const kind = writer.catalog.kind(resolved.type);
  if (kind.$case === 'optional') return natureOf(writer, kind.value.value, resolved.site);
  const isObject = writer.catalog.classOf(resolved.type)?.plain === false;
  return isObject || kind.$case === 'pointer' ? 'handle' : 'value';
}

/** What a callback receives for a parameter of this type. */
export function received(writer: Writer, type: number, site: Site): Union {
  const kind = writer.catalog.kind(type);
  if (kind.$case !== 'cell') return writer.out(type, site);
  const target = kind.value.target;
  // The callback both reads and writes the place, so a 64-bit one stays a `bigint`.
  const value = joined(writer.out(target, site));
  return [writer.native ? `$.NativeRef<${value}, ${pointerTo(writer, target, site)}>` : `$.Ref<${value}>`];
}

/** The parameter list of a callback. */
export function callbackParameters(writer: Writer, signature: Signature | undefined, site: Site): string {
  return parametersOf(signature)
    .map(({ name, parameter }) => `${name}: ${joined(received(writer, parameter.type, site))}`)
    .join(', ');
}

/** The values that a callback may answer with. C asks for yes or no with an integer. */
export function answers(writer: Writer, result: number, site: Site): Union {
  return [...writer.in(result, site), ...when(writer.native && writer.catalog.numeric(result)?.range, 'boolean')];
}

/** What an event's handler, or an implementation of a member, returns. */
export function answerOf(writer: Writer, { signature, setterType }: Member, site: Site): string {
  const result = setterType || signature?.result;
  return result ? `$.Answer<${joined(answers(writer, result, site))}>` : 'unknown';
}

/** An item of an event stream: the callback's arguments, with event data copied. */
export function eventItem(writer: Writer, signature: Signature | undefined, site: Site): string {
  const copied = (type: number, at: Site): Union => {
    const resolved = resolve(writer.catalog, type, at);
    if (typeof resolved === 'string') return [resolved];
    const kind = writer.catalog.kind(resolved.type);
    if (kind.$case === 'optional') return [...copied(kind.value.value, resolved.site), 'null'];
    const { snapshot, plain } = writer.catalog.classOf(resolved.type) ?? {};
    if (snapshot && !plain) return [named(writer, resolved.type, resolved.site, '$Snapshot')];
    return received(writer, resolved.type, resolved.site);
  };
  const elements = parametersOf(signature).map(
    ({ name, parameter }) => `${name}: ${joined(copied(parameter.type, site))}`,
  );
  return `[${elements.join(', ')}]`;
}

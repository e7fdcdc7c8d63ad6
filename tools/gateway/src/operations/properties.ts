import { safeName } from '#client';
import { fieldOf } from '../codecs/codec.js';
import type { Codecs } from '../codecs/codecs.js';
import { FieldNames, pascalCase } from '../schema/names.js';
import type { Operation } from '../schema/schema.js';
import { handleSubject, invoke, memberOf, subjectOf } from './subject.js';

/** A property, a global variable, or a field of a native class. */
export interface Property {
  readonly name: string;
  readonly owner: number;
  readonly scope: readonly string[];
  readonly instance: boolean;
  /** The type that is read, and the type that is written. Each is unset if that cannot be done. */
  readonly reads?: number;
  readonly writes?: number;
}

/** `title` is what follows `Get` and `Set`. */
export function accessors(property: Property, codecs: Codecs, title = pascalCase(property.name)): Operation[] {
  const path = codecs.catalog.pathOf({ ...property, scope: [...property.scope] }).join('.');
  const name = safeName(property.name);
  const subject = subjectOf(property, new FieldNames(), codecs);
  const operations: Operation[] = [];
  if (property.reads !== undefined) {
    const codec = codecs.of(property.reads);
    operations.push({
      name: `Get${title}`,
      origin: `Reads ${path}.`,
      request: subject.fields,
      response: [fieldOf('value', codec)],
      async run(request, context) {
        const value = await memberOf(subject.find(request, context), name);
        await context.send({ value: codec.encode(value, context.ids) });
      },
    });
  }
  if (property.writes !== undefined) {
    const codec = codecs.of(property.writes);
    operations.push({
      name: `Set${title}`,
      origin: `Writes ${path}.`,
      request: [...subject.fields, fieldOf('value', codec)],
      response: [],
      async run(request, context) {
        await invoke(subject.find(request, context), '$set', { [name]: codec.decode(request.value, context.ids) });
        await context.send({});
      },
    });
  }
  return operations;
}

/** Reads the whole of a plain struct that a handle points to. */
export function load(type: number, codecs: Codecs): Operation {
  const subject = handleSubject(new FieldNames(), codecs.handleTo(type));
  const codec = codecs.of(type);
  return {
    name: 'Load',
    origin: `Reads all of ${codecs.describe(type)}.`,
    request: subject.fields,
    response: [fieldOf('value', codec)],
    async run(request, context) {
      const value = await invoke(subject.find(request, context), '$get');
      await context.send({ value: codec.encode(value, context.ids) });
    },
  };
}

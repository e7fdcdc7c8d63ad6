import { OutriggerError, safeName } from '#client';
import { fieldOf } from '../codecs/codec.js';
import type { Codecs } from '../codecs/codecs.js';
import { handle, isHandle } from '../codecs/scalars.js';
import type { FieldNames } from '../schema/names.js';
import type { FieldSpec, Remote, RpcContext, Wire } from '../schema/schema.js';

/** The object that has a member: the fields that name it, and how to find it. */
export interface Subject {
  readonly fields: readonly FieldSpec[];
  /** A view of it whose calls end when the caller cancels. */
  find(request: Wire, context: RpcContext): Remote;
}

/** Gives the first of these members that `subject` has. A handle of another class has none. */
export function memberOf(subject: Remote, ...names: string[]): unknown {
  const name = names.find((candidate) => candidate in subject);
  if (name !== undefined) return subject[name];
  throw new OutriggerError('invalid_argument', `This handle has no member ${names.at(-1)}: it is of another type.`);
}

export function invoke(subject: Remote, name: string, ...args: unknown[]): unknown {
  return Reflect.apply(memberOf(subject, name) as () => unknown, subject, args);
}

/** A handle of the caller's, in the field `handle`. */
export function handleSubject(names: FieldNames, codec = handle): Subject {
  const field = names.claim('handle');
  return {
    fields: [fieldOf(field, codec)],
    find(request, { ids, signal }) {
      const found = codec.decode(request[field], ids);
      if (!isHandle(found))
        throw new OutriggerError('invalid_argument', `Set the field ${field} to the object to act on.`);
      return invoke(found, '$with', { signal }) as Remote;
    },
  };
}

/** The receiver of a member, or the class or namespace of a static one. */
export function subjectOf(
  { instance, owner, scope }: { instance: boolean; owner: number; scope: readonly string[] },
  names: FieldNames,
  codecs: Codecs,
): Subject {
  if (instance) return handleSubject(names, codecs.handleTo(owner));
  const path = (owner ? codecs.catalog.pathOfType(owner) : scope).map(safeName);
  const generic = typeArguments('class_arguments', codecs.catalog.classOf(owner)?.typeParameters ?? [], names);
  return {
    fields: generic.fields,
    find(request, { client, signal }) {
      const view = invoke(client, '$with', { signal }) as Remote;
      const found = path.reduce((parent, name) => parent[name] as Remote, view);
      return generic.apply(found, request);
    },
  };
}

/** The field in which a caller names a generic's arguments, if it has parameters. */
export function typeArguments(name: string, parameters: readonly string[], names: FieldNames) {
  const field = parameters.length > 0 ? names.claim(name) : undefined;
  const comment = `Type names for ${parameters.join(', ')}, such as "int".`;
  const fields: FieldSpec[] = field ? [{ name: field, type: 'string', label: 'repeated', comment }] : [];
  return {
    fields,
    apply(generic: Remote, request: Wire): Remote {
      const given = field && (request[field] as string[] | undefined);
      return given ? (invoke(generic, '$of', ...given) as Remote) : generic;
    },
  };
}

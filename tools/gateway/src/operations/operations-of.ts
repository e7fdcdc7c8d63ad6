import { describeParameters, groupBy, type Member, MemberKind, type Skipped, visibleParameters } from '#client';
import type { Codecs } from '../codecs/codecs.js';
import { FieldNames, pascalCase } from '../schema/names.js';
import type { Operation } from '../schema/schema.js';
import { callOf } from './call.js';
import { nameOverloads } from './name-overloads.js';
import { accessors, load } from './properties.js';
import { callbackStream, eventStream, iteration, type Streamed } from './streams.js';

const NO_ANSWER = 'must answer the library, which a server stream cannot do';

/** The operations of a class, or for 0, of the members that no class owns. What has none is added to `skipped`. */
export function operationsOf(owner: number, codecs: Codecs, skipped: Skipped[]): Operation[] {
  const members = codecs.catalog.membersOf(owner).map(({ member }) => member);
  const homonyms = groupBy(members, ({ name }) => name);
  const operations = members.flatMap((member) => {
    const isAmbiguous = homonyms.get(member.name)?.some(({ scope }) => scope.join('.') !== member.scope.join('.'));
    const title = pascalCase([...(owner === 0 && isAmbiguous ? member.scope : []), member.name].join(' '));
    return memberOperations(member, title, codecs, skipped);
  });
  return [...nameOverloads(operations), ...classOperations(owner, codecs, skipped)];
}

function memberOperations(member: Member, title: string, codecs: Codecs, skipped: Skipped[]) {
  const path = codecs.catalog.pathOf(member).join('.');
  const result = member.signature?.result ?? 0;
  switch (member.kind) {
    case MemberKind.PROPERTY:
    case MemberKind.VARIABLE: {
      const reads = member.writeOnly ? undefined : result;
      const writes = member.readOnly ? undefined : member.setterType || result;
      return accessors({ ...member, reads, writes }, codecs, title);
    }
    case MemberKind.EVENT:
      if (result === 0)
        return [{ name: `Subscribe${title}`, origin: `Streams ${path}.`, ...eventStream(member, codecs) }];
      skipped.push({ name: path, reason: `its handler ${NO_ANSWER}` });
      return [];
    default:
      return callOperations(member, isCopyConstructor(member, codecs) ? 'Copy' : title, codecs, skipped);
  }
}

/** Nearly every C++ class has one, which must not take the plain name from the constructor that callers want. */
function isCopyConstructor({ kind, owner, signature }: Member, { catalog }: Codecs): boolean {
  const [only, other] = (signature?.parameters ?? []).map(({ type }) => catalog.kind(type));
  const takesItsOwn = only?.$case === 'pointer' && only.value.nonNull && only.value.target === owner;
  return kind === MemberKind.CONSTRUCTOR && takesItsOwn && !other;
}

function callOperations(member: Member, title: string, codecs: Codecs, skipped: Skipped[]) {
  const { catalog } = codecs;
  const path = catalog.pathOf(member).join('.');
  const callbacks = visibleParameters(member.signature).flatMap((placed): Streamed[] => {
    const outer = catalog.kind(placed.parameter.type);
    const kind = outer.$case === 'optional' ? catalog.kind(outer.value.value) : outer;
    if (kind.$case !== 'function') return [];
    return [{ ...placed, signature: { ...kind.value, nullable: kind.value.nullable || kind !== outer } }];
  });
  const answering = callbacks.filter(({ signature }) => signature.result !== 0);
  const needed = answering.find(({ signature, parameter }) => !signature.nullable && !parameter.optional);
  if (needed) {
    skipped.push({ name: path, reason: `its callback ${needed.name} ${NO_ANSWER}` });
    return [];
  }
  for (const { name } of answering) {
    const reason = `its callback ${name} ${NO_ANSWER}; the RPC takes null, or a function of the library's own`;
    skipped.push({ name: path, reason });
  }

  const origin = `Calls ${path}(${describeParameters(catalog, member.signature)}).`;
  const streamed = callbacks.filter(({ signature }) => signature.result === 0);
  const body = streamed.length > 0 ? callbackStream(member, streamed, codecs) : unary(member, codecs);
  return [{ name: title, origin, ...body }];
}

function unary(member: Member, codecs: Codecs) {
  const call = callOf(member, [], new FieldNames(), codecs);
  const run: Operation['run'] = async (request, context) => context.send(await call.run(request, context));
  return { ...call, run };
}

/** What a class offers beside its members: its items, and natively its fields. */
function classOperations(owner: number, codecs: Codecs, skipped: Skipped[]): Operation[] {
  const type = codecs.catalog.classOf(owner);
  if (!type) return [];
  const name = codecs.describe(owner);
  if (type.implementable) {
    skipped.push({ name, reason: `an implementation of it ${NO_ANSWER}; the library's own objects work` });
  }
  if (type.element !== 0) {
    return [{ name: 'Iterate', origin: `Streams the items of ${name}.`, ...iteration(owner, type.element, codecs) }];
  }
  if (codecs.catalog.contract.library?.$case !== 'native' || type.fields.length === 0) return [];
  const fields = type.fields.flatMap((field) =>
    accessors({ name: field.name, owner, scope: [], instance: true, reads: field.type, writes: field.type }, codecs),
  );
  return type.plain ? [load(owner, codecs), ...fields] : fields;
}

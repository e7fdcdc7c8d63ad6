import { groupBy, inCallOrder, type Member, visibleParameters, withLengths } from '#client';
import { block, docComment, propertyKey } from '../javascript/syntax.js';
import { isMethod, type MemberGroup, type Overload } from './member-groups.js';
import { ObjectBody } from './object-body.js';
import { declareProperty } from './properties.js';
import { reachableOverloads } from './reachable.js';
import { callParameters, callResult, parametersOf } from './signatures.js';
import { type TypeWriter, unionText, when } from './type-writer.js';
import { typeArgumentList, type UseSite } from './use-site.js';

/**
 * Declares all that one name stands for. An overloaded method is also declared under each
 * overload's own name. `inherited` has the overloads of the same name that bases declare.
 */
export function declareMemberGroup(
  writer: TypeWriter,
  body: ObjectBody,
  name: string,
  memberGroup: MemberGroup,
  site: UseSite,
  inherited: Overload[] = [],
) {
  if (!isMethod(memberGroup)) return declareProperty(writer, body, name, memberGroup, site, propertyDoc(memberGroup));
  const own = new Set(memberGroup.overloads);
  const overridden = new Set(memberGroup.overloads.map(({ member }) => member.overload));
  const all = inCallOrder(writer.catalog, [
    ...own,
    ...inherited.filter(({ member }) => !overridden.has(member.overload)),
  ]);
  // Inherited overloads are repeated only up to the last of this class's own, to keep the order.
  // The bases' interfaces supply the rest.
  const declared = all.slice(0, all.findLastIndex((overload) => own.has(overload)) + 1);
  body.add(name, method(writer, name, reachableOverloads(writer, declared, all), true));
  if (all.length === 1) return;
  const isNamedByBase = (overload: Overload) =>
    inherited.some((other) => other !== overload && other.site === overload.site);
  const named = all.filter((overload) => overload.member.overload && (own.has(overload) || !isNamedByBase(overload)));
  for (const [key, overloads] of groupBy(named, ({ member }) => member.overload)) {
    body.add(key, method(writer, key, overloads, false));
  }
}

/** A member's doc comment, with tags for its parameters and for deprecation. */
export function memberDoc({ doc, deprecated, signature }: Member): string[] {
  const parameters = parametersOf(signature).filter(({ parameter }) => parameter.doc.trim());
  const tags = parameters.map(({ name, parameter }) => `@param ${name} ${parameter.doc.trim()}`);
  return docComment(doc, [...tags, ...when(deprecated && !doc.includes('@deprecated'), '@deprecated')].join('\n'));
}

function propertyDoc({ values: [member], field }: MemberGroup): string[] {
  return field || !member ? docComment(field?.doc ?? '') : memberDoc(member);
}

/**
 * Writes the start of a `$of` method, `$of<T extends …>(T: T): `, and the type arguments that a
 * call of it yields.
 */
export function instantiator(writer: TypeWriter, typeParameters: readonly string[], site: UseSite) {
  const names = writer.names.variables(typeParameters, site.variables);
  const constrained = names.map((name) => `${name} extends $.TypeArgument<$Types>`);
  return {
    start: `$of${typeArgumentList(constrained)}(${names.map((name) => `${name}: ${name}`).join(', ')}): `,
    args: names.map((name) => `$.TypeOf<$Types, ${name}>`),
    variables: [...site.variables, ...names],
  };
}

/**
 * Declares a method's overloads. A generic method is an object, which has `$of` beside its call
 * signatures.
 */
function method(writer: TypeWriter, name: string, overloads: readonly Overload[], documented: boolean): string[] {
  const list = (prefix: string, items: readonly Overload[], write: (overload: Overload) => string) => {
    const body = new ObjectBody();
    for (const overload of items) {
      const text = write(overload);
      body.add(text, [...(documented ? memberDoc(overload.member) : []), `${prefix}${text};`]);
    }
    return body.lines();
  };
  const direct = (overload: Overload) => inferredSignature(writer, overload);
  const generic = overloads.filter(({ member }) => member.typeParameters.length > 0);
  if (generic.length === 0)
    return list(propertyKey(name), [...overloads, ...formsWithLengths(writer, overloads)], direct);
  const instantiators = [...groupBy(generic, ({ member }) => member.typeParameters.length).values()].flatMap(
    (group) => {
      const [{ member, site }] = group as [Overload];
      const { start, args } = instantiator(writer, member.typeParameters, site);
      const given = (overload: Overload) => signature(writer, overload, { ...overload.site, memberArguments: args });
      return block(`${start}{`, list('', group, given), '};');
    },
  );
  const inferable = overloads.filter(({ member }) => isInferable(writer, member));
  return block(`readonly ${propertyKey(name)}: {`, [...list('', inferable, direct), ...instantiators], '};');
}

/** The overloads as their manual has them, with the lengths that the client tries last. */
function formsWithLengths({ catalog }: TypeWriter, overloads: readonly Overload[]): Overload[] {
  return overloads.flatMap((overload) => {
    const signature = withLengths(catalog, overload.member.signature);
    return signature ? { ...overload, member: { ...overload.member, signature }, narrowed: undefined } : [];
  });
}

/** Writes an overload whose type arguments TypeScript infers from the call. */
function inferredSignature(writer: TypeWriter, overload: Overload): string {
  const { member, extension } = overload;
  const memberArguments = writer.names.variables(member.typeParameters, overload.site.variables);
  const site = { ...overload.site, memberArguments, inferring: true };
  // A generic extension method gets a `this` parameter. That takes part in inference, and limits
  // which handles have the method.
  const [receiver] = visibleParameters(member.signature);
  const isGeneric = memberArguments.length > 0 || writer.catalog.kind(member.extends).$case === 'instance';
  const self =
    extension && isGeneric && receiver
      ? [`this: ${unionText(writer.argumentType(receiver.parameter.type, site))}`]
      : [];
  return typeArgumentList(memberArguments) + signature(writer, overload, site, self);
}

function signature(
  writer: TypeWriter,
  { member, extension, narrowed }: Overload,
  site: UseSite,
  self: string[] = [],
): string {
  const parameters = [...self, ...callParameters(writer, member.signature, site, extension ? 1 : 0, narrowed)];
  return `(${parameters.join(', ')}): ${callResult(writer, member, site)}`;
}

/**
 * Whether a method can be called without `$of`. The host infers type arguments from the values, so
 * each must occur in a parameter.
 */
function isInferable(writer: TypeWriter, member: Member): boolean {
  const markers = member.typeParameters.map((_, index) => `$${index}$`);
  const site = { namespace: [], classArguments: [], memberArguments: markers, variables: [] };
  const parameters = markers.length > 0 ? callParameters(writer, member.signature, site).join() : '';
  return markers.every((marker) => parameters.includes(marker));
}

import { type Member, MemberKind, outputsOf, type Placed, reportedCodes, safeName, visibleParameters } from '#client';
import { type Codec, fieldOf } from '../codecs/codec.js';
import type { Codecs } from '../codecs/codecs.js';
import { int32, uint32 } from '../codecs/scalars.js';
import { FieldNames } from '../schema/names.js';
import type { FieldSpec, Remote, RpcContext, Wire } from '../schema/schema.js';
import { type Argument, argumentOf } from './argument.js';
import { memberOf, subjectOf, typeArguments } from './subject.js';

/** A call of a function, a method or a constructor. */
export interface Call {
  /** See `Operation.takes`. */
  readonly takes: readonly string[];
  readonly request: readonly FieldSpec[];
  readonly response: readonly FieldSpec[];
  /** `supplied` has the arguments that are not in the request, by their parameters' indexes. */
  run(request: Wire, context: RpcContext, supplied?: ReadonlyMap<number, unknown>): Promise<Wire>;
}

/** `streamed` are the parameters that the request leaves out. */
export function callOf(member: Member, streamed: readonly Placed[], names: FieldNames, codecs: Codecs): Call {
  const subject = subjectOf(
    { ...member, instance: member.instance && member.kind !== MemberKind.CONSTRUCTOR },
    names,
    codecs,
  );
  const parameters = visibleParameters(member.signature).map((placed) => ({
    ...placed,
    argument: streamed.some(({ index }) => index === placed.index) ? undefined : argumentOf(placed, names, codecs),
  }));
  const extra = member.signature?.open
    ? { field: names.claim('arguments'), codec: codecs.containers.list(codecs.dynamic) }
    : undefined;
  const generic = typeArguments('type_arguments', member.typeParameters, names);
  const answer = answerOf(member, parameters, codecs);

  return {
    takes: parameters.flatMap(({ argument, parameter }) => (parameter.optional ? [] : (argument?.title ?? 'Callback'))),
    request: [
      ...subject.fields,
      ...parameters.flatMap(({ argument }) => argument?.fields ?? []),
      ...(extra ? [fieldOf(extra.field, extra.codec)] : []),
      ...generic.fields,
    ],
    response: answer.map(({ field, codec }) => fieldOf(field, codec)),
    async run(request, context, supplied) {
      const owner = subject.find(request, context);
      const overload = memberOf(owner, member.overload, safeName(member.name)) as Remote;
      const passed = parameters.map(({ index, argument }) =>
        argument ? argument.read(request, context) : supplied?.get(index),
      );
      const args = [
        ...passed.flatMap((value, position) => (parameters[position]?.parameter.rest ? spread(value) : [value])),
        ...(extra ? spread(extra.codec.decode(request[extra.field], context.ids)) : []),
      ];
      const outcome = await Reflect.apply(generic.apply(overload, request) as unknown as () => unknown, owner, args);
      return Object.fromEntries(
        answer.map(({ field, codec, pick }) => [field, codec.encode(pick(outcome, passed), context.ids)]),
      );
    },
  };
}

function spread(items: unknown): unknown[] {
  return Array.from((items ?? []) as ArrayLike<unknown>);
}

/** The fields of a call's response: the result, the outputs, the arguments that were written to, and error codes. */
function answerOf(member: Member, parameters: readonly (Placed & { argument?: Argument })[], codecs: Codecs) {
  type Pick = (outcome: unknown, passed: readonly unknown[]) => unknown;
  const names = new FieldNames();
  const parts: { field: string; codec: Codec; pick: Pick }[] = [];
  const add = (name: string, codec: Codec, pick: Pick = (outcome) => (outcome as Wire)[name]) =>
    parts.push({ field: names.claim(name), codec, pick });

  const codes = reportedCodes(member);
  const outputs = outputsOf(member.signature, codes);
  const result = member.signature?.result ?? 0;
  if (result !== 0)
    add('result', codecs.of(result), outputs.length + codes.length > 0 ? undefined : (outcome) => outcome);
  for (const { name, parameter } of outputs) add(name, codecs.of(parameter.type));
  for (const [position, { name, argument, parameter }] of parameters.entries()) {
    if (argument?.echo && !parameter.rest) add(name, argument.echo, (_, passed) => passed[position]);
  }
  // In C and C++, `errno` is a macro, and so cannot name a generated accessor.
  if (codes.includes('errno')) add('error_number', int32, (outcome) => (outcome as Wire).errno);
  if (codes.includes('lastError')) add('lastError', uint32);
  return parts;
}

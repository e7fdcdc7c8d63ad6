import { events, type Subscription } from 'outrigger';
import { type Member, type Placed, Scope, type Signature, safeName, visibleParameters } from '#client';
import { fieldOf } from '../codecs/codec.js';
import type { Codecs } from '../codecs/codecs.js';
import { type Part, positional } from '../codecs/composites.js';
import { handle } from '../codecs/scalars.js';
import { FieldNames, pascalCase } from '../schema/names.js';
import type { FieldSpec, Operation, Remote, RpcContext, Wire } from '../schema/schema.js';
import { callOf } from './call.js';
import { handleSubject, invoke, memberOf, subjectOf } from './subject.js';

type Body = Omit<Operation, 'name' | 'origin'>;

/** A parameter that takes a callback which returns nothing, and that callback's signature. */
export type Streamed = Placed & { readonly signature: Signature };

function itemOf(signature: Signature | undefined, codecs: Codecs) {
  const parts = visibleParameters(signature).map(({ name, parameter }): Part => [name, codecs.ofItem(parameter.type)]);
  return positional(parts);
}

/** Forwards a subscription's items until it ends. A stop lets those already raised through. */
async function forward(source: Subscription<unknown>, context: RpcContext, encode: (item: unknown) => unknown) {
  // A failure to close also fails the loop, which is where it is reported.
  const close = () => void source.close().catch(() => {});
  if (context.stop.aborted) close();
  context.stop.addEventListener('abort', close);
  try {
    for await (const item of source) await context.send(encode(item) as Wire);
  } finally {
    context.stop.removeEventListener('abort', close);
  }
}

export function eventStream(member: Member, codecs: Codecs): Body {
  const subject = subjectOf(member, new FieldNames(), codecs);
  const item = itemOf(member.signature, codecs);
  return {
    request: subject.fields,
    response: item.fields,
    streaming: true,
    async run(request, context) {
      const event = memberOf(subject.find(request, context), safeName(member.name)) as Remote;
      const subscription = (await invoke(event, 'subscribe')) as Subscription<unknown>;
      context.ready();
      await forward(subscription, context, (raised) => item.encode(raised, context.ids));
    },
  };
}

export function iteration(type: number, element: number, codecs: Codecs): Body {
  const subject = handleSubject(new FieldNames(), codecs.handleTo(type));
  const codec = codecs.of(element);
  return {
    request: subject.fields,
    response: [fieldOf('item', codec)],
    streaming: true,
    async run(request, context) {
      for await (const item of subject.find(request, context) as unknown as AsyncIterable<unknown>) {
        await context.send({ item: codec.encode(item, context.ids) });
      }
    },
  };
}

/** A call whose callbacks become items of its response stream, as does its own result. */
export function callbackStream(member: Member, streamed: readonly Streamed[], codecs: Codecs): Body {
  const { definitions } = codecs;
  const [requestNames, responseNames] = [new FieldNames(), new FieldNames()];
  const call = callOf(member, streamed, requestNames, codecs);
  const stem = (member.owner ? definitions.nameOf(member.owner) : '') + pascalCase(member.name);
  const oneof = responseNames.claim('event');
  const alternative = (name: string, suffix: string, fields: readonly FieldSpec[], comment: string): FieldSpec => {
    const type = definitions.claim(stem + suffix);
    definitions.addMessage(type, fields);
    return { name: responseNames.claim(name), type, oneof, comment };
  };

  const returned = alternative('returned', 'Result', call.response, 'The call has returned.');
  const callbacks = streamed.map(({ index, name, signature }) => {
    const item = itemOf(signature, codecs);
    const field = alternative(name, pascalCase(name), item.fields, `The library called ${name}.`);
    const comment = `Is passed as ${name}, which then is not streamed. Set it empty to pass null.`;
    return { index, item, field, instead: { ...fieldOf(requestNames.claim(`${name}_handle`), handle), comment } };
  });
  const endsWithCall = streamed.every(({ parameter }) => parameter.lifetime?.scope === Scope.CALL);
  const option: FieldSpec = {
    name: requestNames.claim('end_on_return'),
    type: 'bool',
    comment: 'Ends the stream when the call returns. Otherwise it stays open for later callbacks.',
  };

  return {
    takes: call.takes,
    request: [...call.request, ...callbacks.map(({ instead }) => instead), ...(endsWithCall ? [] : [option])],
    response: [returned, ...callbacks.map(({ field }) => field)],
    streaming: true,
    async run(request, context) {
      const supplied = new Map<number, unknown>(
        callbacks.map(({ index, instead }) => [index, handle.decode(request[instead.name], context.ids)]),
      );
      const sinks = callbacks
        .filter(({ instead }) => request[instead.name] === undefined)
        .map((callback) => ({ ...callback, sink: events() }));
      for (const { index, sink } of sinks) supplied.set(index, sink);
      const closeAll = () => Promise.allSettled(sinks.map(({ sink }) => sink.close()));
      const forwarded = Promise.all(
        sinks.map(({ sink, item, field }) =>
          forward(sink, context, (raised) => ({ [field.name]: item.encode(raised, context.ids) })),
        ),
      );
      // It is awaited only once the call is over, and may fail before that.
      forwarded.catch(closeAll);
      try {
        const result = await call.run(request, context, supplied);
        if (endsWithCall || request[option.name]) await Promise.all([closeAll(), forwarded]);
        await context.send({ [returned.name]: result });
        await forwarded;
      } finally {
        await closeAll();
        await Promise.allSettled([forwarded]);
      }
    },
  };
}

import { Member, MemberKind, type Parameter, Role, type Signature } from '#client';
import type { EventHint, Hints } from '../config/native-hints-schema.js';
import { hintSignature } from './hint-signature.js';
import { classBehind, isIntegral } from './kinds.js';
import type { Lookup } from './lookup.js';
import { type Ledger, Misfit } from './misfit.js';
import { userDataAmong, withoutUserData } from './user-data.js';

/** Adds an event for each hinted pair of functions. The functions stay as they are: the host calls copies. */
export function hintEvents(hints: Hints['events'] = {}, lookup: Lookup, ledger: Ledger): void {
  const added = Object.entries(hints).flatMap(([name, hint]) => {
    const made: { event: Member; hooks: Member[] }[] = [];
    ledger.attempt(`events.${name}`, () => made.push(eventOf(name, hint, lookup, ledger)));
    return made;
  });
  const { members } = lookup.draft;
  for (const { event, hooks } of added) {
    const [subscribe = 0, unsubscribe] = hooks.map((hook) => members.push(hook) - 1);
    members.push({ ...event, hooks: { subscribe, unsubscribe } });
  }
}

function eventOf(name: string, hint: EventHint, lookup: Lookup, ledger: Ledger): { event: Member; hooks: Member[] } {
  const { types, members } = lookup.draft;
  const isCallback = ({ role, type }: Parameter) => !role && types.at(type).$case === 'function';
  const hookOf = (index: number) => {
    const hook = Member.fromPartial({ ...members[index], hidden: true, doc: '', inferences: [] });
    const signature = hook.signature as Signature;
    hintSignature(signature, [{ path: `events.${name}`, params: hint.params }], {
      lookup,
      ledger,
      hasReceiver: hook.instance,
    });
    return { hook, signature, open: () => signature.parameters.filter(({ role }) => !role) };
  };
  const installer = lookup.callee(
    hint.subscribe,
    'take a callback',
    ({ signature }) => signature?.parameters.some(isCallback) === true,
  );
  const subscribe = hookOf(installer);
  const [handler, ...others] = subscribe.open().filter(isCallback);
  if (!handler || others.length > 0) {
    throw new Misfit(`${hint.subscribe} must take one callback. In 'params', give the others { constant: null }.`);
  }
  const userData = userDataAmong(types, subscribe.signature.parameters);
  if (userData) userData.role = Role.CONSTANT;
  handler.type = withoutUserData(types, handler.type);

  const { instance, doc, scope } = members[installer] as Member;
  const receiver = instance ? undefined : subscribe.open().find(({ type }) => classBehind(types, type) !== undefined);
  const owner = receiver ? (classBehind(types, receiver.type) ?? 0) : subscribe.hook.owner;
  const unknown = subscribe.open().find((parameter) => parameter !== handler && parameter !== receiver);
  if (unknown) throw needsConstant(hint.subscribe, unknown, subscribe.signature);
  const hooks = [subscribe.hook];

  if (hint.unsubscribe) {
    const unsubscribe = hookOf(lookup.callee(hint.unsubscribe, 'be a function', () => true));
    const { result } = subscribe.signature;
    const isToken = ({ type }: Parameter) => result !== 0 && isIntegral(types, type) === isIntegral(types, result);
    const isReceiver = ({ type }: Parameter) => receiver !== undefined && classBehind(types, type) === owner;
    const sameData = userData && userDataAmong(types, unsubscribe.signature.parameters);
    if (sameData && (!isToken(sameData) || sameData.name === userData.name)) sameData.role = Role.CONSTANT;
    for (const parameter of unsubscribe.open().filter(isCallback)) parameter.type = handler.type;
    const left = unsubscribe.open().filter((parameter) => !isCallback(parameter) && !isReceiver(parameter));
    const extra = left.find((parameter) => parameter !== left.find(isToken));
    if (extra) throw needsConstant(hint.unsubscribe, extra, unsubscribe.signature);
    hooks.push(unsubscribe.hook);
  }
  if (members.some((member) => member.name === name && member.owner === owner && !member.hidden)) {
    throw new Misfit('a member has that name already.');
  }
  const signature = { ...(types.at(handler.type).value as Signature), nullable: false };
  const place = { owner, scope: owner ? [] : scope, instance: instance || receiver !== undefined };
  return { event: Member.fromPartial({ ...place, name, doc, signature, kind: MemberKind.EVENT }), hooks };
}

function needsConstant(name: string, parameter: Parameter, { parameters }: Signature): Misfit {
  const key = parameter.name || parameters.indexOf(parameter);
  return new Misfit(`nothing says what to pass as '${key}' to ${name}. Add params: { ${key}: { constant: … } }.`);
}

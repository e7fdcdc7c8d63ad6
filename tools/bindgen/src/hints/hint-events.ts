import { Member, MemberKind, type Parameter, Role, type Signature } from '#client';
import type { EventHint, Hints } from '../config/native-hints-schema.js';
import { classTargetOf, isIntegral } from '../contract/type-queries.js';
import { userDataAmong, withoutUserData } from '../inference/user-data.js';
import { hintSignature } from './hint-signature.js';
import { HintMismatch, type HintTracker } from './hint-tracker.js';
import type { Lookup } from './lookup.js';

/**
 * Adds an event for each entry of the `events` hint. The host calls hidden copies of the subscribe
 * and unsubscribe functions, so the originals stay as they are.
 */
export function hintEvents(hints: Hints['events'] = {}, lookup: Lookup, tracker: HintTracker): void {
  const added = Object.entries(hints).flatMap(([name, hint]) => {
    const made: { event: Member; hooks: Member[] }[] = [];
    tracker.attempt(`events.${name}`, () => made.push(eventOf(name, hint, lookup, tracker)));
    return made;
  });
  const { members } = lookup.draft;
  for (const { event, hooks } of added) {
    const [subscribe = 0, unsubscribe] = hooks.map((hook) => members.push(hook) - 1);
    members.push({ ...event, hooks: { subscribe, unsubscribe } });
  }
}

/**
 * Builds one event and its hidden functions. The host must be able to supply every parameter of
 * those: the callback, the receiver, user data, a constant, or the token that subscribing returned.
 */
function eventOf(
  name: string,
  hint: EventHint,
  lookup: Lookup,
  tracker: HintTracker,
): { event: Member; hooks: Member[] } {
  const { types, members } = lookup.draft;
  const isCallback = ({ role, type }: Parameter) => !role && types.at(type).$case === 'function';
  const hookOf = (index: number) => {
    const hook = Member.fromPartial({ ...members[index], hidden: true, doc: '', inferences: [] });
    const signature = hook.signature as Signature;
    hintSignature(signature, [{ path: `events.${name}`, params: hint.params }], {
      lookup,
      tracker,
      hasReceiver: hook.instance,
      // The function that this copies has had its annotations applied.
      annotations: [],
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
    throw new HintMismatch(
      `${hint.subscribe} must take one callback. In 'params', give the others { constant: null }.`,
    );
  }
  const userData = userDataAmong(types, subscribe.signature.parameters);
  if (userData) userData.role = Role.CONSTANT;
  handler.type = withoutUserData(types, handler.type);

  const { instance, doc, scope } = members[installer] as Member;
  const receiver = instance ? undefined : subscribe.open().find(({ type }) => classTargetOf(types, type) !== undefined);
  const owner = receiver ? (classTargetOf(types, receiver.type) ?? 0) : subscribe.hook.owner;
  const unknown = subscribe.open().find((parameter) => parameter !== handler && parameter !== receiver);
  if (unknown) throw needsConstant(hint.subscribe, unknown, subscribe.signature);
  const hooks = [subscribe.hook];

  if (hint.unsubscribe) {
    const unsubscribe = hookOf(lookup.callee(hint.unsubscribe, 'be a function', () => true));
    const { result } = subscribe.signature;
    const isToken = ({ type }: Parameter) => result !== 0 && isIntegral(types, type) === isIntegral(types, result);
    const isReceiver = ({ type }: Parameter) => receiver !== undefined && classTargetOf(types, type) === owner;
    const sameData = userData && userDataAmong(types, unsubscribe.signature.parameters);
    if (sameData && (!isToken(sameData) || sameData.name === userData.name)) {
      sameData.role = Role.CONSTANT;
    }
    for (const parameter of unsubscribe.open().filter(isCallback)) parameter.type = handler.type;
    const left = unsubscribe.open().filter((parameter) => !isCallback(parameter) && !isReceiver(parameter));
    const extra = left.find((parameter) => parameter !== left.find(isToken));
    if (extra) throw needsConstant(hint.unsubscribe, extra, unsubscribe.signature);
    hooks.push(unsubscribe.hook);
  }
  if (members.some((member) => member.name === name && member.owner === owner && !member.hidden)) {
    throw new HintMismatch('a member has that name already.');
  }
  const signature = { ...(types.at(handler.type).value as Signature), nullable: false };
  const place = { owner, scope: owner ? [] : scope, instance: instance || receiver !== undefined };
  return { event: Member.fromPartial({ ...place, name, doc, signature, kind: MemberKind.EVENT }), hooks };
}

function needsConstant(name: string, parameter: Parameter, { parameters }: Signature): HintMismatch {
  const key = parameter.name || parameters.indexOf(parameter);
  return new HintMismatch(`nothing says what to pass as '${key}' to ${name}. Add params: { ${key}: { constant: … } }.`);
}

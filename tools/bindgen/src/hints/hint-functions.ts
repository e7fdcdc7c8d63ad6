import { groupBy, type Member, MemberKind } from '#client';
import type { Hints } from '../config/native-hints-schema.js';
import type { Hinted } from '../inference/hinted.js';
import { inferCall } from '../inference/infer-call.js';
import { checkOf } from './hint-check.js';
import { hintErrorCodes } from './hint-errors.js';
import { hintSignature, patternsFirst } from './hint-signature.js';
import type { HintTracker } from './hint-tracker.js';
import { hintVariadic } from './hint-variadic.js';
import type { Lookup } from './lookup.js';

/**
 * Applies the `functions` hints, and then infers the lengths that they leave open. Returns what the
 * hints decided.
 */
export function hintFunctions(
  hints: Hints['functions'] = {},
  lookup: Lookup,
  tracker: HintTracker,
): Map<Member, Hinted> {
  const { members, types } = lookup.draft;
  const entries = patternsFirst(hints).map(([key, hint]) => ({ ...hint, key, path: `functions.${key}` }));
  const matching = ({ key, path }: { key: string; path: string }) => {
    let found: Member[] = [];
    tracker.attempt(path, () => {
      found = lookup.functions(key);
    });
    return found;
  };
  // `variadic` is applied first, because it adds parameters and functions that other hints may
  // name.
  for (const { variadic, ...entry } of entries) {
    if (!variadic) continue;
    for (const member of matching(entry)) {
      tracker.attempt(`${entry.path}.variadic`, () => hintVariadic(member, variadic, lookup));
    }
  }

  const matches = entries.flatMap((entry) => matching(entry).map((member) => ({ member, entry })));
  const byMember = groupBy(matches, ({ member }) => member);
  const decided = new Map<Member, Hinted>();
  for (const member of [...members]) {
    const { signature, kind, instance: hasReceiver } = member;
    if (!signature || member.hidden || (kind !== MemberKind.UNSPECIFIED && kind !== MemberKind.CONSTRUCTOR)) {
      continue;
    }
    const layers = byMember.get(member)?.map(({ entry }) => entry) ?? [];
    const annotations = signature.parameters.map((parameter) => lookup.draft.annotations?.values.get(parameter));
    const use = { lookup, tracker, hasReceiver, annotations, notes: member.inferences };
    const hinted = hintSignature(signature, layers, use);
    inferCall(types, member, signature, hinted, lookup.draft.attributes?.functions.get(signature));
    decided.set(member, hinted);
    for (const layer of layers) {
      hintErrorCodes(member, layer, lookup, tracker);
      member.threadSafe = layer.threadSafe ?? member.threadSafe;
    }
  }
  // `check` is applied last, because the function that describes a failure may itself need a hint
  // in order to return text.
  for (const { member, entry } of matches) {
    const { check, path } = entry;
    if (check === undefined || member.hidden) continue;
    tracker.attempt(`${path}.check`, () => {
      member.check = checkOf(member, check, lookup);
    });
  }
  return decided;
}

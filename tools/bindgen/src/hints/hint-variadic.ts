import { Member, Parameter, Primitive } from '#client';
import type { FunctionHint } from '../config/native-hints-schema.js';
import { integerSize } from '../contract/type-queries.js';
import { HintMismatch } from './hint-tracker.js';
import type { Lookup } from './lookup.js';

/** Replaces a function's `...` with the hinted types, or adds a function for each list of them. */
export function hintVariadic(member: Member, hint: NonNullable<FunctionHint['variadic']>, lookup: Lookup): void {
  const { members, textBuffers } = lookup.draft;
  const { signature } = member;
  if (!signature?.open) throw new HintMismatch('the function is not variadic.');
  const closed = (spellings: readonly string[]) => {
    const added = spellings.map((spelling) => Parameter.fromPartial({ type: promoted(lookup.type(spelling), lookup) }));
    const fixed = signature.parameters.map((parameter) => {
      const copy = { ...parameter };
      if (textBuffers?.has(parameter)) textBuffers.add(copy);
      return copy;
    });
    return { ...signature, open: false, parameters: [...fixed, ...added] };
  };
  if (Array.isArray(hint)) {
    member.signature = closed(hint);
    return;
  }
  const taken = Object.keys(hint).find((name) =>
    members.some((each) => each.name === name && each.owner === member.owner),
  );
  if (taken) throw new HintMismatch(`there is a function '${taken}' already.`);
  members.push(
    ...Object.entries(hint).map(([name, list]) => ({ ...Member.fromPartial(member), name, signature: closed(list) })),
  );
}

/**
 * Applies C's default argument promotions: nothing narrower than an `int` or a `double` is passed
 * through `...`.
 */
function promoted(type: number, { draft: { types } }: Lookup): number {
  const { value } = types.at(type);
  if (type === 0) throw new HintMismatch('void is not the type of an argument.');
  if (value === Primitive.FLOAT32) return types.primitive(Primitive.FLOAT64);
  return value === Primitive.BOOL || (integerSize(types, type) ?? 4) < 4 ? types.primitive(Primitive.INT32) : type;
}

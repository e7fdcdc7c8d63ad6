// Applies what GCC's and Clang's attributes say of null and of lifetimes, where no hint has spoken.
// The lengths that they give go to `inferLengths`.
import { type Member, Ownership, type Party, type PointerType, type Signature } from '#client';
import type { FunctionAttributes } from '../contract/attributes.js';
import { classTargetOf, pointerViewOf, pointerWith } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';
import type { Hinted } from '../inference/hinted.js';
import { HintMismatch } from './hint-tracker.js';
import type { Lookup } from './lookup.js';

const RESULT: Party = { role: { $case: 'result', value: true } };

/** Call it after ownership has been inferred from names, which it overrules. */
export function applyAttributes(member: Member, hinted: Hinted, lookup: Lookup): void {
  const { signature } = member;
  const attributes = signature && lookup.draft.attributes?.functions.get(signature);
  if (!attributes) return;
  const { types } = lookup.draft;
  for (const index of attributes.nonNull) {
    const parameter = signature.parameters[index];
    const isAddress = parameter && ['pointer', 'text', 'sequence', 'function'].includes(types.at(parameter.type).$case);
    if (isAddress && !parameter.role && !hinted.parameters.has(index)) parameter.nonNull = true;
  }
  if (hinted.result) return;
  if (attributes.allocates) member.inferences.push(...applyMalloc(signature, attributes, lookup));
  for (const index of attributes.lifetimeBound.filter((each) => !hinted.parameters.has(each))) {
    member.inferences.push(...applyLifetimeBound(signature, index, types));
  }
}

/**
 * Text is freed once it has been copied. A handle is freed only if it is disposed, since the program
 * may have passed it on to the library and then let it be collected.
 */
function applyMalloc(signature: Signature, { deallocators }: FunctionAttributes, lookup: Lookup): string[] {
  const { types, members } = lookup.draft;
  const { pointer, text } = pointerViewOf(types, signature.result) ?? {};
  const target = types.at(pointer?.target ?? 0);
  const { release, retain } = target.$case === 'classType' ? target.value : {};
  const free = release ?? deallocatorOf(deallocators, lookup);
  if (free === undefined || retain !== undefined || pointer?.ownership === Ownership.OWNED) return [];
  const name = members[free]?.name;
  if (text) {
    signature.result = types.add({ $case: 'text', value: { ...text, free } });
    return [`the result is freed with ${name}, as its attribute says`];
  }
  if (!pointer) return [];
  signature.result = pointerWith(types, pointer, { dispose: free, ownership: Ownership.UNSPECIFIED, party: undefined });
  return [`disposing the result calls ${name}, as its attribute says`];
}

/** With several deallocators, such as `free` and `realloc`, the host cannot tell whether one has run. */
function deallocatorOf([name, ...others]: readonly string[], lookup: Lookup): number | undefined {
  try {
    return name === undefined || others.length > 0 ? undefined : lookup.deallocator(name);
  } catch (error) {
    if (!(error instanceof HintMismatch)) throw error;
    return undefined;
  }
}

/** An owned result keeps the object that it points into. Any other is borrowed from it. */
function applyLifetimeBound(signature: Signature, index: number, types: TypeTable): string[] {
  const parameter = signature.parameters[index];
  const { pointer: result } = pointerViewOf(types, signature.result) ?? {};
  if (!parameter || !result) return [];
  const note = `the result may point into ${parameter.name || `arg${index}`}, as its attribute says`;
  if (result.ownership === Ownership.OWNED || result.ownership === Ownership.SHARED) {
    parameter.type = withPointers(types, parameter.type, { ownership: Ownership.KEPT, party: RESULT });
  } else if (classTargetOf(types, parameter.type) !== undefined) {
    const party: Party = { role: { $case: 'parameter', value: index } };
    signature.result = pointerWith(types, result, { ownership: Ownership.BORROWED, party });
  }
  return [note];
}

/** Changes a pointer that the library only uses, or each such alternative of a choice. */
function withPointers(types: TypeTable, type: number, changes: Partial<PointerType>): number {
  const kind = types.at(type);
  if (kind.$case === 'choice') {
    const alternatives = kind.value.alternatives.map((each) => withPointers(types, each, changes));
    return types.add({ $case: 'choice', value: { alternatives } });
  }
  return kind.$case === 'pointer' && !kind.value.ownership ? pointerWith(types, kind.value, changes) : type;
}

import { Doubt, Length, type Member, Role, Scope, type Signature, Storage, Storing } from '#client';
import type { FunctionAttributes } from '../contract/attributes.js';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import { classTargetOf, integerTargetOf, pointerViewOf, pointerWith } from '../contract/type-queries.js';
import { wordsOf } from '../names/words.js';
import type { Hinted } from './hinted.js';
import { fixesShape, inferLengths } from './infer-lengths.js';
import { isResultLength } from './length-names.js';
import { contentOf } from './pair-lengths.js';

/** Words in a function's name that suggest that it keeps a pointer. */
const STORES = /^(set|init|begin|attach|input|src|source)$/;
/** Further words for a function that puts its argument in one place of an object. */
const SETS = /^(set(?!t).*|bind|use|assign|config|configure|replace|open|dest)$/;
/** Words for a function that adds its argument to what an object holds. */
const ADDS = /^(add|append|prepend|insert|push|enqueue|emplace|register|install|connect|subscribe)$/;
const NEVER_ADDRESSES = ['primitive', 'enumeration', 'function'];
/** Words for a function that gives a part of its argument, together with that part's length. */
const GIVES_PART = /^(token|tok|word|field|find|value|get|next|line|match|trim|scan|search)$/;

/** Guesses what a function's hints leave open, and notes each guess in the member. */
export function inferCall(
  types: NativeTypeTable,
  member: Member,
  signature: Signature,
  hinted: Hinted,
  attributes: FunctionAttributes | undefined,
): void {
  const { inferences, name, instance } = member;
  const words = wordsOf(name);
  const stated = { lengths: attributes?.lengths, isOverloaded: member.overload !== '' };
  inferences.push(...inferLengths(types, signature, hinted.parameters, name, stated));
  if (!fixesShape({ ...hinted.result, free: undefined })) {
    inferences.push(...inferResultLength(types, signature, words));
  }
  if (words.some((word) => STORES.test(word))) {
    inferences.push(...inferKept(types, signature, hinted, instance));
  }
  const addresses = signature.parameters.filter(
    ({ type, role }) => !role && !NEVER_ADDRESSES.includes(types.at(type).$case),
  );
  if (addresses.length > 0) member.storing = storingOf(words);
}

/** Guesses from a function's name which of the copies that it is given an object may hold. */
function storingOf(words: readonly string[]): Storing {
  if (words.includes('get')) return Storing.UNSPECIFIED;
  if (words.some((word) => ADDS.test(word))) return Storing.ADDS;
  return words.some((word) => STORES.test(word) || SETS.test(word)) ? Storing.SETS : Storing.UNSPECIFIED;
}

/**
 * Finds the parameter that receives the length of the result. In `char *get(key, size_t *len)`, the
 * result need not end in a zero, and may contain one.
 */
function inferResultLength(types: NativeTypeTable, signature: Signature, words: readonly string[]): string[] {
  const view = pointerViewOf(types, signature.result);
  if (!view || (view.text ?? view.pointer)?.length || contentOf(types, view.target) !== 'bytes') {
    return [];
  }
  const { parameters } = signature;
  // If the function also takes a writable buffer, the length could be that buffer's, so nothing is
  // inferred.
  const hasBuffer = parameters.some(({ type }) => {
    const { pointer } = pointerViewOf(types, type) ?? {};
    return pointer && !pointer.constant && contentOf(types, pointer.target) === 'bytes';
  });
  const [only, ...others] = parameters.filter(({ name, type }) => integerTargetOf(types, type) && isResultLength(name));
  if (hasBuffer || !only || others.length > 0) return [];
  const doubt = words.some((word) => GIVES_PART.test(word)) ? Doubt.UNSPECIFIED : Doubt.SUBJECT;
  const length = Length.fromPartial({ source: { $case: 'parameter', value: parameters.indexOf(only) }, doubt });
  signature.result = view.text
    ? types.add({ $case: 'text', value: { ...view.text, length } })
    : pointerWith(types, view.pointer, { length });
  return [`${only.name} is the length of the result`];
}

/**
 * Keeps the host's copy of an argument alive until the next such call on the same object. A
 * function such as `parser_set_input(parser, data, size)` may well keep the pointer, and a wrong
 * guess only costs the memory of one copy.
 */
function inferKept(types: NativeTypeTable, { parameters }: Signature, hinted: Hinted, isMethod: boolean): string[] {
  const [first] = parameters;
  if (!first || (!isMethod && classTargetOf(types, first.type) === undefined)) return [];
  const role = isMethod ? ({ $case: 'receiver', value: true } as const) : ({ $case: 'parameter', value: 0 } as const);
  const lifetime = { scope: Scope.REPLACED, party: { role } };
  return parameters.flatMap((parameter, index) => {
    const kind = types.at(parameter.type);
    if ((kind.$case !== 'text' && kind.$case !== 'sequence') || kind.value.storage !== Storage.POINTER) {
      return [];
    }
    const source = kind.value.length?.source;
    const isCounted = source?.$case === 'parameter' && parameters[source.value]?.role === Role.LENGTH;
    const isData = kind.$case === 'text' || contentOf(types, kind.value.element) === 'bytes';
    if (!isCounted || !isData || kind.value.lifetime || hinted.parameters.has(index)) return [];
    parameter.type = types.add({ ...kind, value: { ...kind.value, lifetime } } as typeof kind);
    return `${isMethod ? 'the object' : first.name || 'arg0'} may keep ${parameter.name || `arg${index}`} until the next such call`;
  });
}

// Guesses from a function's name who owns the handles that it returns. A wrong "owned" frees what
// the library still uses, and a wrong "borrowed" only leaks. So in doubt, a handle is borrowed.
import { type Member, Ownership, Role } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import type { Draft } from '../contract/draft.js';
import { classTargetOf, pointerViewOf, pointerWith } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';
import { wordsOf } from '../names/words.js';
import type { Hinted } from './hinted.js';

/** Verbs that mean that a new object is returned. */
const MAKES = /^(new|create|make|alloc|allocate|dup|duplicate|clone|prepare|accept|acquire|take|detach)\d*$/;
/**
 * Verbs that often mean the same. At the start of a longer name, one may only be the library's
 * prefix, as in `parse_tree_root`.
 */
const MAY_MAKE = /^(open|copy|init|load|parse|compile|build|connect|from|[a-z]+(open|alloc|dup))\d*$/;
/** Words that mean that an existing object is returned. */
const FINDS = /^(get|peek|find|current|default|global|shared|instance|singleton|last|first|next|borrow)$/;
/** Words that mean that a new object belongs to another one. */
const ATTACHES = /^(add|append|insert|child)$/;
const ENDS = /^(free|destroy|delete|close|release|dispose|finalize)$/;
const OUTPUT = /^(out|pp|result|ret|new)$/;

/**
 * Decides who owns each handle that a function returns, where no hint has. Only the `classes` that
 * have a release function are considered.
 */
export function inferOwnership(types: TypeTable, member: Member, hinted: Hinted, classes: ReadonlySet<number>): void {
  const { signature } = member;
  if (!signature) return;
  const decide = (type: number, hint: ValueHint | undefined, name: string, isFresh: boolean): number => {
    const { pointer } = pointerViewOf(types, type) ?? {};
    if (!pointer || !classes.has(pointer.target) || (hint?.ownership ?? hint?.free ?? hint?.owner) !== undefined) {
      return type;
    }
    if (pointer.ownership === Ownership.OWNED || pointer.ownership === Ownership.SHARED) {
      return type;
    }
    const isOwned = isFresh && !pointer.constant;
    member.inferences.push(`${name} is ${isOwned ? 'owned by the caller' : 'borrowed'}`);
    const holding = isOwned ? { ownership: Ownership.OWNED, party: undefined } : { ownership: Ownership.BORROWED };
    return pointerWith(types, pointer, holding);
  };

  const hasSubject = member.instance || signature.parameters.some(({ type }) => isSubject(types, type));
  const isFactory = returnsNewObject(wordsOf(member.name), hasSubject);
  const isGetter = hasSubject && wordsOf(member.name).some((word) => FINDS.test(word));
  signature.result = decide(signature.result, hinted.result, 'the result', isFactory);
  for (const [index, parameter] of signature.parameters.entries()) {
    const kind = types.at(parameter.type);
    if (kind.$case !== 'cell' && (kind.$case !== 'pointer' || kind.value.constant || kind.value.length)) {
      continue;
    }
    // A pointer to a handle is only taken as an output if a name suggests that. It could also be an
    // array of handles that the caller keeps.
    const isOutput = parameter.role === Role.OUTPUT || wordsOf(parameter.name).some((word) => OUTPUT.test(word));
    if (!isOutput && !wordsOf(member.name).some((word) => MAKES.test(word) || MAY_MAKE.test(word))) {
      continue;
    }
    const target = decide(kind.value.target, hinted.parameters.get(index), parameter.name || `arg${index}`, !isGetter);
    parameter.type = types.add({ ...kind, value: { ...kind.value, target } } as typeof kind);
  }
}

/**
 * Recognizes a second release function, and marks its argument as consumed. If `archive_free` is
 * the hinted one, `archive_read_free` also frees the object, and calling both would free it twice.
 */
export function inferConsumption({ types, members }: Draft, member: Member, hinted: Hinted): void {
  const [parameter, ...others] = member.signature?.parameters ?? [];
  if (!parameter || others.length > 0 || member.instance || hinted.parameters.has(0)) return;
  const { pointer } = pointerViewOf(types, parameter.type) ?? {};
  const kind = types.at(pointer?.target ?? 0);
  if (kind.$case !== 'classType' || kind.value.release === undefined || kind.value.retain !== undefined) {
    return;
  }
  const release = members[kind.value.release];
  const verb = wordsOf(member.name).at(-1) ?? '';
  if (release === member || !ENDS.test(verb) || !wordsOf(release?.name ?? '').includes(verb)) {
    return;
  }
  parameter.type = pointerWith(types, pointer, { ownership: Ownership.OWNED });
  member.inferences.push(`${parameter.name || 'arg0'} is consumed`);
}

/**
 * Whether a result could live inside an argument of this type. That holds for an object, or a
 * `void *` that stands for one, but not for a struct that reports errors.
 */
function isSubject(types: TypeTable, type: number): boolean {
  const { pointer } = pointerViewOf(types, type) ?? {};
  if (pointer?.target === 0) return !pointer.constant && !pointer.length;
  const index = classTargetOf(types, type);
  const kind = types.at(index ?? 0);
  return kind.$case === 'classType' && !(kind.value.plain && wordsOf(kind.value.name).includes('error'));
}

/**
 * Whether the words of a function's name suggest that it returns a new object. `hasSubject` says
 * that it takes a handle, which the result might be part of.
 */
function returnsNewObject(words: readonly string[], hasSubject: boolean): boolean {
  const says = (verbs: RegExp, among = words) => among.some((word) => verbs.test(word));
  if (!hasSubject) return !words.includes('get') && (says(MAKES) || says(MAY_MAKE) || !says(FINDS));
  return !says(FINDS) && !says(ATTACHES) && (says(MAKES) || says(MAY_MAKE, words.slice(words.length > 2 ? 1 : 0)));
}

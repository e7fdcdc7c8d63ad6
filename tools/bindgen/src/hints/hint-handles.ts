import { type Member, Ownership, Role } from '#client';
import type { Hints, ValueHint } from '../config/native-hints-schema.js';
import type { TypeTable } from '../type-table.js';
import type { Hinted } from './hint-signature.js';
import { patternsFirst } from './hint-signature.js';
import { amended, classBehind, pointing } from './kinds.js';
import type { Lookup } from './lookup.js';
import { type Ledger, Misfit } from './misfit.js';
import { wordsOf } from './words.js';

const MAKES =
  /^(new|create|make|alloc|allocate|open|dup|duplicate|copy|clone|init|load|parse|prepare|compile|build|connect|accept|acquire|from|take|detach|[a-z]+(open|alloc|dup))\d*$/;
const FINDS = /^(get|peek|find|current|default|global|shared|instance|singleton|last|first|next|borrow)$/;
const OUTPUT = /^(out|pp|result|ret|new)$/;

/** Gives classes their release and retain functions. Returns the indexes of those classes. */
export function hintHandles(hints: Hints['handles'] = {}, lookup: Lookup, ledger: Ledger): Set<number> {
  const { members, types } = lookup.draft;
  const hinted = new Set<number>();
  const taking = (name: string, type: number): number => {
    const index = lookup.deallocator(name);
    const { instance, signature } = members[index] as Member;
    const { target = 0 } = pointing(types, signature?.parameters.find(({ role }) => !role)?.type ?? 0) ?? {};
    if (instance || target === 0 || derivesFrom(types, type, target)) return index;
    throw new Misfit(`${name} does not take a pointer to this type.`);
  };
  for (const [key, { release, retain }] of patternsFirst(hints)) {
    ledger.attempt(`handles.${key}`, () => {
      for (const [index, described] of lookup.classes(key)) {
        if (retain && !release) throw new Misfit("'retain' needs a 'release'.");
        if (!release) continue;
        Object.assign(described, { release: taking(release, index), retain: retain && taking(retain, index) });
        hinted.add(index);
      }
    });
  }
  return hinted;
}

/** Decides who owns each such handle that a function gives, where no hint has. A wrong "owned" frees too much, so doubt means no. */
export function inferOwnership(
  member: Member,
  hinted: Hinted,
  classes: ReadonlySet<number>,
  { draft: { types } }: Lookup,
): void {
  const { signature } = member;
  if (!signature) return;
  const words = wordsOf(member.name);
  const makes = words.some((word) => MAKES.test(word)) && !words.includes('get');
  const decide = (type: number, hint: ValueHint | undefined, name: string, isOwned: boolean): number => {
    const { pointer } = pointing(types, type) ?? {};
    if (!pointer || !classes.has(pointer.target) || hint?.ownership || hint?.free || hint?.owner !== undefined)
      return type;
    if (pointer.ownership === Ownership.OWNED || pointer.ownership === Ownership.SHARED) return type;
    const owned = isOwned && !pointer.constant;
    member.inferences.push(`${name} is ${owned ? 'owned by the caller' : 'borrowed'}`);
    return amended(
      types,
      pointer,
      owned ? { ownership: Ownership.OWNED, party: undefined } : { ownership: Ownership.BORROWED },
    );
  };

  const hasSubject = member.instance || signature.parameters.some(({ type }) => classBehind(types, type) !== undefined);
  const isFresh = makes || (!hasSubject && !words.some((word) => FINDS.test(word)));
  signature.result = decide(signature.result, hinted.result, 'the result', isFresh);
  for (const [index, parameter] of signature.parameters.entries()) {
    const kind = types.at(parameter.type);
    if (kind.$case !== 'cell' && (kind.$case !== 'pointer' || kind.value.constant || kind.value.length)) continue;
    // Otherwise it may be an array of handles that the caller keeps.
    const isOutput =
      parameter.role === Role.OUTPUT || makes || wordsOf(parameter.name).some((word) => OUTPUT.test(word));
    if (!isOutput) continue;
    const target = decide(kind.value.target, hinted.parameters.get(index), parameter.name || `arg${index}`, true);
    parameter.type =
      kind.$case === 'cell' ? types.add({ $case: 'cell', value: { target } }) : amended(types, kind.value, { target });
  }
}

/** Calling a function that releases or frees counts as disposing the handle that it is given. */
export function consumeInReleasers({ draft: { types, members } }: Lookup): void {
  const releasers = types.types.flatMap(({ kind }) => {
    if (kind?.$case === 'classType') return kind.value.release ?? [];
    return (kind?.$case === 'pointer' ? kind.value.free : undefined) ?? [];
  });
  for (const member of new Set(releasers.map((index) => members[index]))) {
    const parameter = member?.hidden ? undefined : member?.signature?.parameters.find(({ role }) => !role);
    const pointer = parameter && pointing(types, parameter.type)?.pointer;
    if (pointer) parameter.type = amended(types, pointer, { ownership: Ownership.OWNED });
  }
}

function derivesFrom(types: TypeTable, type: number, base: number): boolean {
  const kind = types.at(type);
  if (type === base || kind.$case !== 'classType') return type === base;
  // In C, a struct extends the one that it starts with.
  return [...kind.value.bases, ...kind.value.fields.slice(0, 1)].some((each) => derivesFrom(types, each.type, base));
}

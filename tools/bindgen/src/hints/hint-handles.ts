import { type Member, Ownership } from '#client';
import type { Hints } from '../config/native-hints-schema.js';
import { pointerViewOf, pointerWith } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';
import { patternsFirst } from './hint-signature.js';
import { HintMismatch, type HintTracker } from './hint-tracker.js';
import type { Lookup } from './lookup.js';

/**
 * Applies the `handles` hints, which give classes their release and retain functions. Returns the
 * indexes of those classes.
 */
export function hintHandles(hints: Hints['handles'] = {}, lookup: Lookup, tracker: HintTracker): Set<number> {
  const { members, types } = lookup.draft;
  const hinted = new Set<number>();
  const taking = (name: string, type: number): number => {
    const index = lookup.deallocator(name);
    const { instance, signature } = members[index] as Member;
    const { target = 0 } = pointerViewOf(types, signature?.parameters.find(({ role }) => !role)?.type ?? 0) ?? {};
    if (instance || target === 0 || derivesFrom(types, type, target)) return index;
    throw new HintMismatch(`${name} does not take a pointer to this type.`);
  };
  for (const [key, { release, retain }] of patternsFirst(hints)) {
    tracker.attempt(`handles.${key}`, () => {
      for (const [index, described] of lookup.classes(key)) {
        if (retain && !release) throw new HintMismatch("'retain' needs a 'release'.");
        if (!release) continue;
        Object.assign(described, { release: taking(release, index), retain: retain && taking(retain, index) });
        hinted.add(index);
      }
    });
  }
  return hinted;
}

/**
 * Marks the argument of each release or free function as consumed, so that calling one directly
 * disposes the handle.
 */
export function consumeInReleasers({ draft: { types, members } }: Lookup): void {
  const releasers = types.types.flatMap(({ kind }) => {
    if (kind?.$case === 'classType') return kind.value.release ?? [];
    return (kind?.$case === 'pointer' ? kind.value.free : undefined) ?? [];
  });
  for (const member of new Set(releasers.map((index) => members[index]))) {
    const parameter = member?.hidden ? undefined : member?.signature?.parameters.find(({ role }) => !role);
    const pointer = parameter && pointerViewOf(types, parameter.type)?.pointer;
    if (pointer) parameter.type = pointerWith(types, pointer, { ownership: Ownership.OWNED });
  }
}

function derivesFrom(types: TypeTable, type: number, base: number): boolean {
  const kind = types.at(type);
  if (type === base || kind.$case !== 'classType') return type === base;
  // In C, a struct extends the one that it starts with.
  return [...kind.value.bases, ...kind.value.fields.slice(0, 1)].some((each) => derivesFrom(types, each.type, base));
}

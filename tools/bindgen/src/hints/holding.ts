// Who holds what a pointer leads to, and for how long.
import { type Lifetime, Ownership, type PointerType, Scope } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import { Misfit } from './misfit.js';
import type { Direction, Site } from './site.js';

type Word = NonNullable<ValueHint['ownership']>;

const SCOPES = { call: Scope.CALL, once: Scope.ONCE, replaced: Scope.REPLACED, client: Scope.CLIENT };

const INBOUND = { borrowed: Ownership.UNSPECIFIED, kept: Ownership.KEPT, consumed: Ownership.OWNED };
const OWNERSHIPS: Record<Direction, Partial<Record<Word, Ownership>>> = {
  argument: INBOUND,
  answer: INBOUND,
  result: { owned: Ownership.OWNED, borrowed: Ownership.BORROWED },
  offer: { owned: Ownership.OWNED, borrowed: Ownership.LENT, kept: Ownership.UNSPECIFIED },
  stored: { borrowed: Ownership.BORROWED },
};

/** What a hint changes in a pointer that stays a handle. */
export function holdingOf(hint: ValueHint, direction: Direction, site: Site): Partial<PointerType> {
  const isInbound = direction === 'argument' || direction === 'answer';
  const byOwner = isInbound ? 'kept' : 'borrowed';
  const word = hint.ownership ?? (hint.free ? 'owned' : hint.owner === undefined ? undefined : byOwner);
  if (word === undefined) return {};
  const ownership = OWNERSHIPS[direction][word];
  if (ownership === undefined) {
    throw new Misfit(`it cannot be '${word}', only '${Object.keys(OWNERSHIPS[direction]).join("' or '")}'.`);
  }
  const fallback = ownership === Ownership.BORROWED ? site.subject() : undefined;
  const party = hint.owner === undefined ? fallback : site.party(hint.owner);
  return { ownership, party, free: freeOf(hint, direction, site) };
}

/** The member that frees what the library gives. */
export function freeOf({ free }: ValueHint, direction: Direction, site: Site): number | undefined {
  if (free === undefined) return undefined;
  if (direction === 'argument' || direction === 'answer')
    throw new Misfit("'free' is for what the library gives, not for what it is given.");
  return site.lookup.deallocator(free);
}

/** How long the library uses a callback, or a copy of text or of an array. */
export function lifetimeOf({ scope, owner, ownership }: ValueHint, site: Site): Lifetime | undefined {
  const party = owner === undefined ? undefined : site.party(owner);
  if (scope === 'replaced') return { scope: Scope.REPLACED, party: party ?? site.subject() };
  if (scope) return { scope: SCOPES[scope], party: undefined };
  if (party) return { scope: Scope.OWNER, party };
  return ownership === 'kept' ? { scope: Scope.CLIENT, party } : undefined;
}

// Turns the `ownership`, `owner`, `free` and `scope` hints into the contract's terms.
import { type Lifetime, Ownership, type PointerType, Scope } from '#client';
import type { ValueHint } from '../config/native-hints-schema.js';
import type { Direction, HintContext } from './hint-context.js';
import { HintMismatch } from './hint-tracker.js';

type Word = NonNullable<ValueHint['ownership']>;

const SCOPES = { call: Scope.CALL, once: Scope.ONCE, replaced: Scope.REPLACED, client: Scope.CLIENT };

const INTO_LIBRARY = { borrowed: Ownership.UNSPECIFIED, kept: Ownership.KEPT, consumed: Ownership.OWNED };
/**
 * What each word of the `ownership` hint means in each direction. A word that is absent is not
 * allowed there.
 */
const OWNERSHIPS: Record<Direction, Partial<Record<Word, Ownership>>> = {
  argument: INTO_LIBRARY,
  callbackResult: INTO_LIBRARY,
  result: { owned: Ownership.OWNED, borrowed: Ownership.BORROWED },
  callbackArgument: { owned: Ownership.OWNED, borrowed: Ownership.LENT, kept: Ownership.UNSPECIFIED },
  stored: { borrowed: Ownership.BORROWED },
};

/** The ownership that a hint gives to a pointer that is bound as a handle. */
export function ownershipOf(hint: ValueHint, direction: Direction, context: HintContext): Partial<PointerType> {
  const goesToLibrary = direction === 'argument' || direction === 'callbackResult';
  const byOwner = goesToLibrary ? 'kept' : 'borrowed';
  let word = hint.ownership;
  if (hint.free) word ??= 'owned';
  if (hint.owner !== undefined) word ??= byOwner;
  if (word === undefined) return {};
  const ownership = OWNERSHIPS[direction][word];
  if (ownership === undefined) {
    throw new HintMismatch(`it cannot be '${word}', only '${Object.keys(OWNERSHIPS[direction]).join("' or '")}'.`);
  }
  const fallback = ownership === Ownership.BORROWED ? context.subject() : undefined;
  const party = hint.owner === undefined ? fallback : context.party(hint.owner);
  return { ownership, party, free: freeOf(hint, direction, context) };
}

/** The index of the member that the `free` hint names. */
export function freeOf({ free }: ValueHint, direction: Direction, context: HintContext): number | undefined {
  if (free === undefined) return undefined;
  if (direction === 'argument' || direction === 'callbackResult') {
    throw new HintMismatch("'free' is for what the library gives, not for what it is given.");
  }
  return context.lookup.deallocator(free);
}

/** How long the library uses a callback, or a copy of text or of an array. */
export function lifetimeOf({ scope, owner, ownership }: ValueHint, context: HintContext): Lifetime | undefined {
  const party = owner === undefined ? undefined : context.party(owner);
  if (scope === 'replaced') return { scope: Scope.REPLACED, party: party ?? context.subject() };
  if (scope) return { scope: SCOPES[scope], party: undefined };
  if (party) return { scope: Scope.OWNER, party };
  return ownership === 'kept' ? { scope: Scope.CLIENT, party } : undefined;
}

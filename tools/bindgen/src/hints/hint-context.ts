import { type DeepPartial, Length, type Party } from '#client';
import type { HintWord, LengthHint, ValueHint } from '../config/native-hints-schema.js';
import { classTargetOf, integerSize, integerTargetOf, pointerViewOf } from '../contract/type-queries.js';
import { didYouMean } from '../names/did-you-mean.js';
import { HintMismatch } from './hint-tracker.js';
import type { Lookup } from './lookup.js';

/** Where a hinted value is used. `stored` means a field or a variable. */
export type Direction = 'argument' | 'result' | 'callbackArgument' | 'callbackResult' | 'stored';

/** A parameter of the same function, or a field of the same struct. */
export interface Sibling {
  readonly name: string;
  readonly type: number;
}

/**
 * Resolves the names in one value's hint, such as its `length` or its `owner`, among the parameters
 * or fields around that value.
 */
export class HintContext {
  constructor(
    readonly lookup: Lookup,
    readonly noun: 'parameter' | 'field',
    readonly siblings: readonly Sibling[],
    /** The function that the parameters belong to. It is absent for fields. */
    private readonly call?: { readonly result: number; readonly hasReceiver: boolean },
  ) {}

  /** The index of a sibling, which is given by name or by position. */
  indexOf(name: string | number): number {
    const names = this.siblings.map((neighbour) => neighbour.name);
    // The reader drops the `__` that system headers put before a parameter's name.
    const index = /^\d+$/.test(`${name}`)
      ? Number(name)
      : names.findIndex((each) => [each, `__${each}`].includes(`${name}`));
    if (index >= 0 && index < names.length) return index;
    const listed = names.map((each, position) => each || `${position} (no name)`).join(', ') || 'none';
    const suggestion = typeof name === 'string' && index < 0 ? didYouMean(name, names.filter(Boolean)) : '';
    throw new HintMismatch(`there is no ${this.noun} '${name}'.${suggestion} The ${this.noun}s are: ${listed}.`);
  }

  /** The contract's length for a hint, or undefined if the hint gives none. */
  lengthOf({ length, terminated, times, offset }: ValueHint): Length | undefined {
    if (terminated && length !== undefined) {
      throw new HintMismatch("give 'length' or 'terminated', not both.");
    }
    if (length === undefined && (times ?? offset) !== undefined) {
      throw new HintMismatch("'times' and 'offset' need a 'length'.");
    }
    if (length === undefined) {
      return terminated ? Length.fromPartial({ source: { $case: 'terminated', value: true } }) : undefined;
    }
    if (!this.call && (times ?? offset) !== undefined) {
      throw new HintMismatch("'times' and 'offset' are only for parameters.");
    }
    return Length.fromPartial({
      source: this.#sourceOf(length),
      factorParameter: times === undefined ? undefined : this.#counter(times),
      offsetParameter: offset === undefined ? undefined : this.#counter(offset),
    });
  }

  /** The object that `owner` names. */
  party(owner: string | number): Party {
    const { call } = this;
    const { types } = this.lookup.draft;
    if (!call) throw new HintMismatch("'owner' is only for parameters and results.");
    if (owner === 'this' && !call.hasReceiver) {
      throw new HintMismatch("only a method has a 'this'.");
    }
    if (owner === 'this') return { role: { $case: 'receiver', value: true } };
    const index = owner === 'return' ? undefined : this.indexOf(owner);
    const type = index === undefined ? call.result : (this.siblings[index]?.type ?? 0);
    if (!['pointer', 'cell'].includes(types.at(type).$case)) {
      throw new HintMismatch(`the owner '${owner}' is not a handle.`);
    }
    return { role: index === undefined ? { $case: 'result', value: true } : { $case: 'parameter', value: index } };
  }

  /** The object that a call is about: its receiver, or else its first handle. */
  subject(): Party | undefined {
    if (this.call?.hasReceiver) return this.party('this');
    const index = this.siblings.findIndex(({ type }) => classTargetOf(this.lookup.draft.types, type) !== undefined);
    return this.call && index >= 0 ? this.party(index) : undefined;
  }

  #sourceOf(length: LengthHint): DeepPartial<Length>['source'] {
    const { types, constants } = this.lookup.draft;
    if (typeof length === 'number') return { $case: 'constant', value: length };
    if (typeof length === 'object' && 'function' in length) {
      return { $case: 'function', value: this.#lengthFunction(length.function) };
    }
    if (length === 'return') {
      if (!integerSize(types, this.call?.result ?? 0)) {
        throw new HintMismatch('the result is not an integer, so it is no length.');
      }
      return { $case: 'result', value: true };
    }
    const name = typeof length === 'string' ? length : length.param;
    const isConstant =
      !this.siblings.some((each) => each.name === name) && constants.some((each) => each.name === name);
    if (isConstant) return { $case: 'constant', value: Number(this.lookup.integer(name)) };
    return { $case: this.noun, value: this.#counter(name) };
  }

  /**
   * The index of a sibling that can hold a length: an integer or, for a parameter, a pointer to
   * one.
   */
  #counter(name: string | number): number {
    const { types } = this.lookup.draft;
    const index = this.indexOf(name);
    const type = this.siblings[index]?.type ?? 0;
    if (integerSize(types, type) || (this.call && integerTargetOf(types, type))) return index;
    throw new HintMismatch(`the ${this.noun} '${name}' is not an integer, so it is no length.`);
  }

  /** The index of the function that `length: { function }` names. */
  #lengthFunction(name: string): number {
    const { types } = this.lookup.draft;
    const targetOf = (type: number) => pointerViewOf(types, type)?.target ?? type;
    return this.lookup.callee(name, "return an integer, and take this function's first arguments", ({ signature }) => {
      const leads = signature?.parameters.every(
        ({ type }, index) => targetOf(type) === targetOf(this.siblings[index]?.type ?? 0),
      );
      return this.call !== undefined && leads === true && integerSize(types, signature?.result ?? 0) !== undefined;
    });
  }
}

/** Expands a one-word hint into its object form. */
export function expandShorthand(hint: HintWord | ValueHint): ValueHint {
  if (typeof hint !== 'string') return hint;
  if (hint === 'owned' || hint === 'borrowed' || hint === 'kept' || hint === 'consumed') {
    return { ownership: hint };
  }
  if (hint === 'out' || hint === 'terminated' || hint === 'userData' || hint === 'destructor') {
    return { [hint]: true };
  }
  return { as: hint };
}

/** Throws if a hint has any key but these. `what` describes the hinted value for the message. */
export function allowOnly(hint: ValueHint, keys: readonly (keyof ValueHint)[], what: string): void {
  const allowed: readonly string[] = keys;
  const extra = Object.entries(hint).find(
    ([key, value]) => value !== undefined && value !== false && !allowed.includes(key),
  );
  if (extra) throw new HintMismatch(`'${extra[0]}' does not apply to ${what}.`);
}

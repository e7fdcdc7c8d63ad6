import { type DeepPartial, Length, type Party } from '#client';
import { didYouMean } from '../config/did-you-mean.js';
import type { HintWord, LengthHint, ValueHint } from '../config/native-hints-schema.js';
import { classBehind, integerBehind, integerSize, pointing } from './kinds.js';
import type { Lookup } from './lookup.js';
import { Misfit } from './misfit.js';

/** An `offer` is what a callback is given, and an `answer` what it returns. What is `stored` is a field or a variable. */
export type Direction = 'argument' | 'result' | 'offer' | 'answer' | 'stored';

export interface Neighbour {
  readonly name: string;
  readonly type: number;
}

/** The parameters or the fields around a hinted value, which its hint may name. */
export class Site {
  constructor(
    readonly lookup: Lookup,
    readonly noun: 'parameter' | 'field',
    readonly neighbours: readonly Neighbour[],
    /** Only for parameters. */
    private readonly call?: { readonly result: number; readonly hasReceiver: boolean },
  ) {}

  indexOf(name: string | number): number {
    const names = this.neighbours.map((neighbour) => neighbour.name);
    // The reader drops the `__` that system headers put before a parameter's name.
    const index = /^\d+$/.test(`${name}`)
      ? Number(name)
      : names.findIndex((each) => [each, `__${each}`].includes(`${name}`));
    if (index >= 0 && index < names.length) return index;
    const listed = names.map((each, position) => each || `${position} (no name)`).join(', ') || 'none';
    const suggestion = typeof name === 'string' && index < 0 ? didYouMean(name, names.filter(Boolean)) : '';
    throw new Misfit(`there is no ${this.noun} '${name}'.${suggestion} The ${this.noun}s are: ${listed}.`);
  }

  /** Undefined if the hint gives no length. */
  lengthOf({ length, terminated, times, offset }: ValueHint): Length | undefined {
    if (terminated && length !== undefined) throw new Misfit("give 'length' or 'terminated', not both.");
    if (length === undefined && (times ?? offset) !== undefined)
      throw new Misfit("'times' and 'offset' need a 'length'.");
    if (length === undefined)
      return terminated ? Length.fromPartial({ source: { $case: 'terminated', value: true } }) : undefined;
    if (!this.call && (times ?? offset) !== undefined)
      throw new Misfit("'times' and 'offset' are only for parameters.");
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
    if (!call) throw new Misfit("'owner' is only for parameters and results.");
    if (owner === 'this' && !call.hasReceiver) throw new Misfit("only a method has a 'this'.");
    if (owner === 'this') return { role: { $case: 'receiver', value: true } };
    const index = owner === 'return' ? undefined : this.indexOf(owner);
    const type = index === undefined ? call.result : (this.neighbours[index]?.type ?? 0);
    if (!['pointer', 'cell'].includes(types.at(type).$case)) throw new Misfit(`the owner '${owner}' is not a handle.`);
    return { role: index === undefined ? { $case: 'result', value: true } : { $case: 'parameter', value: index } };
  }

  /** The object that a call is about: its receiver, or else its first handle. */
  subject(): Party | undefined {
    if (this.call?.hasReceiver) return this.party('this');
    const index = this.neighbours.findIndex(({ type }) => classBehind(this.lookup.draft.types, type) !== undefined);
    return this.call && index >= 0 ? this.party(index) : undefined;
  }

  #sourceOf(length: LengthHint): DeepPartial<Length>['source'] {
    const { types, constants } = this.lookup.draft;
    if (typeof length === 'number') return { $case: 'constant', value: length };
    if (typeof length === 'object' && 'function' in length)
      return { $case: 'function', value: this.#measurer(length.function) };
    if (length === 'return') {
      if (!integerSize(types, this.call?.result ?? 0))
        throw new Misfit('the result is not an integer, so it is no length.');
      return { $case: 'result', value: true };
    }
    const name = typeof length === 'string' ? length : length.param;
    const isConstant =
      !this.neighbours.some((each) => each.name === name) && constants.some((each) => each.name === name);
    if (isConstant) return { $case: 'constant', value: Number(this.lookup.integer(name)) };
    return { $case: this.noun, value: this.#counter(name) };
  }

  #counter(name: string | number): number {
    const { types } = this.lookup.draft;
    const index = this.indexOf(name);
    const type = this.neighbours[index]?.type ?? 0;
    if (integerSize(types, type) || (this.call && integerBehind(types, type))) return index;
    throw new Misfit(`the ${this.noun} '${name}' is not an integer, so it is no length.`);
  }

  #measurer(name: string): number {
    const { types } = this.lookup.draft;
    const targetOf = (type: number) => pointing(types, type)?.target ?? type;
    return this.lookup.callee(name, "return an integer, and take this function's first arguments", ({ signature }) => {
      const leads = signature?.parameters.every(
        ({ type }, index) => targetOf(type) === targetOf(this.neighbours[index]?.type ?? 0),
      );
      return this.call !== undefined && leads === true && integerSize(types, signature?.result ?? 0) !== undefined;
    });
  }
}

/** A hint that is one word, in full. */
export function spelledOut(hint: HintWord | ValueHint): ValueHint {
  if (typeof hint !== 'string') return hint;
  if (hint === 'owned' || hint === 'borrowed' || hint === 'kept' || hint === 'consumed') return { ownership: hint };
  if (hint === 'out' || hint === 'terminated' || hint === 'userData' || hint === 'destructor') return { [hint]: true };
  return { as: hint };
}

/** Refuses a hint that says more than these keys. `what` is the hinted value, in words. */
export function allowOnly(hint: ValueHint, keys: readonly (keyof ValueHint)[], what: string): void {
  const allowed: readonly string[] = keys;
  const extra = Object.entries(hint).find(
    ([key, value]) => value !== undefined && value !== false && !allowed.includes(key),
  );
  if (extra) throw new Misfit(`'${extra[0]}' does not apply to ${what}.`);
}

import type { Constant, Member } from '#client';
import type { NativeOptions } from '../config/native-schema.js';
import type { Draft } from '../contract/draft.js';
import { qualifiedName } from '../contract/qualified-name.js';
import { BindError } from '../errors/bind-error.js';
import { didYouMean } from '../names/did-you-mean.js';
import { matcher } from '../names/pattern.js';

/**
 * Applies the `include` and `exclude` options. A pattern that matches a class or a namespace
 * matches everything in it.
 */
export class Selection {
  readonly #include: readonly string[] | undefined;
  readonly #isIncluded: (name: string) => boolean;
  readonly #isExcluded: (name: string) => boolean;
  readonly #needed: ReadonlySet<string>;
  readonly #seen = new Set<string>();

  /**
   * `needed` names the functions that the host calls, which are read even if the options leave them
   * out.
   */
  constructor({ include, exclude = [] }: NativeOptions, needed: readonly string[]) {
    this.#include = include;
    this.#isIncluded = include ? withContents(include) : () => true;
    this.#isExcluded = withContents(exclude);
    this.#needed = new Set(needed);
  }

  /** Whether a declaration is to be read. The name is remembered, to check the patterns later. */
  reads(name: string): boolean {
    this.#seen.add(name);
    return this.#offers(name) || this.#needed.has(name);
  }

  /**
   * Hides the members that were read only for the host. Throws if an `include` pattern matched
   * nothing.
   */
  apply(draft: Draft): void {
    const nameOf = (item: Member | Constant) => qualifiedName(draft.types, item);
    for (const member of draft.members) {
      member.hidden ||= this.#needed.has(nameOf(member)) && !this.#offers(nameOf(member));
    }
    const names = [
      ...this.#seen,
      ...[...draft.members, ...draft.constants].map(nameOf),
      ...draft.aliases.map(({ name }) => name),
    ];
    const idle = this.#include?.find((pattern) => !names.some(withContents([pattern])));
    if (idle !== undefined) {
      throw new BindError(`include: nothing in the headers matches '${idle}'.${didYouMean(idle, names)}`);
    }
  }

  #offers(name: string): boolean {
    return this.#isIncluded(name) && !this.#isExcluded(name);
  }
}

function withContents(patterns: readonly string[]): (name: string) => boolean {
  return matcher(patterns.flatMap((pattern) => [pattern, `${pattern}::*`]));
}

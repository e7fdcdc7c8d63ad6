import { inspect } from 'node:util';
import { OutriggerError } from '../api/outrigger-error.js';

/**
 * Why a value does not fit a type. It is returned, not thrown, since trying overloads makes many.
 */
export class Mismatch {
  /** Where in the argument the value is, such as `.size.width`. */
  #path = '';

  /** `expected` may be a function, so that the words are only put together if they are shown. */
  constructor(
    readonly expected: string | (() => string),
    readonly actual: unknown,
  ) {}

  /** Notes that the value was a field or an item of its container. */
  inside(key: string | number): this {
    this.#path = (typeof key === 'number' ? `[${key}]` : `.${key}`) + this.#path;
    return this;
  }

  /** The mismatch in words, such as "size.width must be a number, not 'a'". */
  describe(parameter: string): string {
    return `${parameter}${this.#path} must be ${this.#expected()}, not ${showValue(this.actual)}`;
  }

  /** The error to throw when no other overload is left to try. */
  toError(member: string, parameter: string): OutriggerError {
    return new OutriggerError('invalid_argument', `${member}: ${this.describe(parameter)}.`, {
      member,
      parameter,
      expected: this.#expected(),
    });
  }

  #expected(): string {
    return typeof this.expected === 'string' ? this.expected : this.expected();
  }
}

/** A short rendering of any value, for an error message. */
export function showValue(value: unknown): string {
  if (value instanceof Promise) return 'a promise (await it first)';
  const text = inspect(value, {
    depth: 0,
    maxArrayLength: 4,
    maxStringLength: 40,
    breakLength: Infinity,
    compact: true,
  });
  return text.length > 100 ? `${text.slice(0, 100)}…` : text;
}

import { wordsOf } from '../names/words.js';

/**
 * Where a C type is used, which decides how a pointer or an array is bound. `stored` is a place in
 * memory: a field, a variable or an element. `buffer` is such a place where a `char *` is not text.
 */
export type Position = 'argument' | 'result' | 'callbackArgument' | 'stored' | 'buffer';

const BUFFER_WORDS =
  /^(buf|buff|buffer|data|bytes|ptr|next|pos|cur|cursor|begin|start|end|base|limit|mem|in|out|.+buf)$/;

/**
 * Chooses the position of a field or a variable from its name. Text is read up to a zero, and
 * something that is named like a buffer may have none.
 */
export function storedAs(name: string): Position {
  const words = wordsOf(name);
  return BUFFER_WORDS.test(words.at(-1) ?? '') ? 'buffer' : 'stored';
}

import { wordsOf } from '../names/words.js';

/**
 * Where a type is used. An `offer` is what a callback is given. What is `stored` lies in memory: a field, a variable,
 * an element. A `buffer` is stored too, but there a `char *` is not text.
 */
export type Position = 'argument' | 'result' | 'callbackArgument' | 'stored' | 'buffer';

const BUFFER_WORDS =
  /^(buf|buff|buffer|data|bytes|ptr|next|pos|cur|cursor|begin|start|end|base|limit|mem|in|out|.+buf)$/;

/** The position of a field or a variable. Text is read up to a zero, which a buffer need not have. */
export function storedAs(name: string): Position {
  const words = wordsOf(name);
  return BUFFER_WORDS.test(words.at(-1) ?? '') ? 'buffer' : 'stored';
}

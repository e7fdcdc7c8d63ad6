// SAL annotations are macros that expand to nothing, so the syntax tree has no trace of them. They
// are found in the header's text instead, which works whoever defines them.

/** A name in the source, with its arguments if it is followed by parentheses. */
export interface Word {
  readonly name: string;
  readonly args: readonly string[];
  readonly text: string;
}

const NOT_CODE =
  /\/\*.*?\*\/|\/\/[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|^[ \t]*#(?:\\\r?\n|[^\n/]|\/(?![/*]))*/gms;

/**
 * Returns a file's text with one character for each byte, and with spaces for comments and
 * literals. A directive becomes semicolons, because what precedes it may not have been compiled.
 */
export function codeOf(content: Buffer): string {
  return content
    .toString('latin1')
    .replace(/\r(?!\n)/g, '\n')
    .replace(NOT_CODE, (found) => (/^\s*#/.test(found) ? ';' : ' ').repeat(found.length));
}

/** The words of the declaration whose name is at `offset`, up to that name. */
export function wordsBefore(code: string, offset: number): Word[] {
  let start = offset;
  for (let depth = 0; start > 0; start--) {
    const character = code.charAt(start - 1);
    if (';{}'.includes(character) || (depth === 0 && ',('.includes(character))) break;
    if (character === ')') depth++;
    if (character === '(') depth--;
  }
  const text = code.slice(start, offset);
  const words: Word[] = [];
  const pattern = /(\w+)(\s*\()?/g;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { args, end } = match[2] ? argumentsAt(text, pattern.lastIndex) : { args: [], end: pattern.lastIndex };
    words.push({ name: match[1] ?? '', args, text: text.slice(match.index, end).replace(/\s+/g, ' ') });
    pattern.lastIndex = end;
  }
  return words;
}

/** Splits the arguments that begin at `start`, just after an opening parenthesis. */
export function argumentsAt(text: string, start: number): { args: string[]; end: number } {
  const args: string[] = [];
  let [from, end] = [start, start];
  for (let depth = 1; depth > 0 && end < text.length; end++) {
    if (text[end] === '(') depth++;
    if (text[end] === ')') depth--;
    if (depth > 1 || (depth === 1 && text[end] !== ',')) continue;
    args.push(text.slice(from, end).replace(/\s+/g, ' ').trim());
    from = end + 1;
  }
  return { args, end };
}

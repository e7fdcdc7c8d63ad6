/** One comment, or a run of comments on successive lines, as byte offsets in its file. */
interface Comment {
  readonly start: number;
  end: number;
  /** Whether the comment starts its line, with no code before it. */
  readonly ownLine: boolean;
}

const COMMENT_OR_LITERAL = /\/\*[\s\S]*?\*\/|\/\/.*|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'/g;
const LINE_BREAK = /\r\n?|\n/;

/**
 * Finds the comment that describes a declaration in one file. Clang's own rule gives a comment that
 * follows a declaration to the next one, and knows nothing of macros.
 */
export class Comments {
  /** The file as Latin-1. That gives one character for each byte, so clang's offsets apply. */
  readonly #text: string;
  readonly #comments: Comment[] = [];

  constructor(content: Buffer) {
    this.#text = content.toString('latin1').replace(/^\xef\xbb\xbf/, '   ');
    for (const { 0: found, index: start } of this.#text.matchAll(COMMENT_OR_LITERAL)) {
      if (found.startsWith('/')) this.#add(start, start + found.length);
    }
  }

  /**
   * Returns the comment for the declaration between two offsets. In order of preference, it is
   * directly above, at the end of the line, directly below, or above across one blank line.
   */
  about(start: number, end: number): string {
    const above = this.#above(start);
    return (
      (above?.adjacent ? this.#clean(above.comment) : '') ||
      this.beside(end) ||
      this.#below(end) ||
      (above ? this.#clean(above.comment) : '')
    );
  }

  /** The comment that ends the line on which a declaration ends. */
  beside(end: number): string {
    const comment = this.#comments[this.#firstFrom(end)];
    const fits = comment && /^[\w \t()]*[;,]?[ \t]*$/.test(this.#text.slice(end, comment.start));
    return fits ? this.#clean(comment) : '';
  }

  #above(start: number): { comment: Comment; adjacent: boolean } | undefined {
    const comment = this.#comments[this.#firstFrom(start) - 1];
    if (!comment?.ownLine || /^(\/\*[*!]|\/\/[/!])</.test(this.#text.slice(comment.start, comment.start + 4))) {
      return;
    }
    // What may lie between is the declaration's own start: `typedef`, an export macro, `#define`.
    const gap = this.#text.slice(comment.end, start).replace(/#\s*define\s+$/, '');
    if (/[;,{}#]/.test(gap)) return undefined;
    const breaks = countBreaks(/^\s*/.exec(gap)?.[0] ?? '');
    if (breaks <= 1) return { comment, adjacent: true };
    const before = this.#text.slice(Math.max(0, comment.start - 200), comment.start);
    const standsApart = /\S/.test(before) && countBreaks(before.slice(before.trimEnd().length)) > 1;
    return breaks === 2 && standsApart ? { comment, adjacent: false } : undefined;
  }

  /**
   * A comment below a declaration belongs to it if it starts with `<`, or if no other declaration
   * follows directly.
   */
  #below(end: number): string {
    const comment = this.#comments[this.#firstFrom(end)];
    if (!comment) return '';
    const gap = this.#text.slice(end, comment.start);
    if (!/^[\w \t()]*[;,]?\s*$/.test(gap) || countBreaks(gap) !== 1) return '';
    const [, space = '', next = ''] = /^(\s*)(.?)/.exec(this.#text.slice(comment.end, comment.end + 200)) ?? [];
    const pointsBack = this.#text[comment.start + 3] === '<';
    return pointsBack || countBreaks(space) > 1 || next === '' || next === '}' ? this.#clean(comment) : '';
  }

  /**
   * Records a comment. It joins the previous one if it is on the next line and starts in the same
   * column.
   */
  #add(start: number, end: number): void {
    const column = this.#column(start);
    const ownLine = this.#text.slice(start - column, start).trim() === '';
    const last = this.#comments.at(-1);
    const continues =
      last &&
      ownLine &&
      /^[ \t]*(\r\n?|\n)[ \t]*$/.test(this.#text.slice(last.end, start)) &&
      this.#column(last.start) === column &&
      (this.#text[start + 1] === '/'
        ? this.#text[last.start + 1] === '/'
        : !LINE_BREAK.test(this.#text.slice(start, end)));
    if (continues) last.end = end;
    else this.#comments.push({ start, end, ownLine });
  }

  #column(offset: number): number {
    let start = offset;
    while (start > 0 && !'\r\n'.includes(this.#text.charAt(start - 1))) start--;
    return offset - start;
  }

  /** The index of the first comment that starts at or after `offset`. */
  #firstFrom(offset: number): number {
    let [low, high] = [0, this.#comments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#comments[middle]?.start ?? offset) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** A comment's text, without its markers, decorative rules and common indentation. */
  #clean({ start, end }: Comment): string {
    const text = Buffer.from(this.#text.slice(start, end), 'latin1').toString();
    const lines = [...text.matchAll(/\/\*([\s\S]*?)\*\/|\/\/[/!]*<?(.*)/g)]
      .flatMap(([, block, line]) => (block === undefined ? [line ?? ''] : blockLines(block)))
      .map((line) => (/^\s*([-=*/#_~])\1{3,}\s*$/.test(line) ? '' : line.trimEnd()));
    const indent = Math.min(
      ...lines
        .slice(1)
        .filter(Boolean)
        .map((line) => line.length - line.trimStart().length),
    );
    return lines
      .map((line, index) => (index === 0 ? line : line.slice(indent)))
      .join('\n')
      .trim();
  }
}

function countBreaks(text: string): number {
  return text.split(LINE_BREAK).length - 1;
}

function blockLines(block: string): string[] {
  return block
    .replace(/^[*!]*<?|\*+$/g, '')
    .split(LINE_BREAK)
    .map((line) => line.replace(/^\s*\*+(?=\s|$)/, ''));
}

// Headers wrap attributes in macros, which expand to nothing for a compiler that lacks them, as
// libclang often does. So attributes are read from the text, with those macros expanded as a
// compiler that has them would.
import { argumentsAt } from '../sal/source-text.js';

/** An attribute, by its name with no underscores around it and no namespace. */
export interface Attribute {
  readonly name: string;
  readonly args: readonly string[];
}

interface Macro {
  /** Undefined for a macro that takes no arguments. */
  readonly parameters: readonly string[] | undefined;
  readonly body: string;
}

/** Text with none of these words leads to no attribute that is read. */
const RELEVANT = /access|alloc|non_?null|counted_?by|sized_?by|lifetime_?bound/i;
const DEFINITION = /^[ \t]*#[ \t]*define[ \t]+(\w+)(?:\(([^)]*)\))?((?:\\\n|[^\n])*)/gm;
const MOST_EXPANSIONS = 8;

/** Finds attributes in the text of declarations. */
export class AttributeText {
  readonly #macros = new Map<string, Macro>();

  /** Notes a header's macros, in every branch of its conditionals. */
  addHeader(text: string): void {
    if (!RELEVANT.test(text)) return;
    for (const [, name = '', list, written = ''] of text.replace(/\r\n?/g, '\n').matchAll(DEFINITION)) {
      const body = written.replace(/\/\*.*?\*\/|\/\/.*|\\\n/gs, ' ');
      if (!this.mayHold(body)) continue;
      const macro = { parameters: list?.split(',').map((each) => each.trim()), body };
      const known = this.#macros.get(name);
      if (!known || countUses(macro) > countUses(known)) this.#macros.set(name, macro);
    }
  }

  /** Whether some text may hold any attribute that is read. */
  mayHold(text: string): boolean {
    return RELEVANT.test(text) || (text.match(/\w+/g) ?? []).some((word) => this.#macros.has(word));
  }

  /** The attributes in some text, other than those inside a nested list of parameters. */
  find(written: string): Attribute[] {
    const text = this.#expand(written);
    const found: Attribute[] = [];
    const pattern = /(__attribute(?:__)?\s*\(\s*\()|\[\[(.*?)\]\]|\b(_Nonnull)\b|\)\s*\(/gs;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const [, gnu, standard, keyword] = match;
      if (keyword) found.push({ name: 'nonnull', args: [] });
      if (standard) found.push(...argumentsAt(`${standard})`, 0).args.map(parseAttribute));
      if (keyword || standard !== undefined) continue;
      const { args, end } = argumentsAt(text, pattern.lastIndex);
      if (gnu) found.push(...args.map(parseAttribute));
      pattern.lastIndex = end + (gnu ? text.slice(end).indexOf(')') + 1 : 0);
    }
    return found;
  }

  #expand(text: string, depth = 0): string {
    if (depth > MOST_EXPANSIONS) return text;
    let result = '';
    let from = 0;
    const pattern = /(\w+)(\s*\()?/g;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const [, name = '', parenthesis] = match;
      const macro = this.#macros.get(name);
      if (!macro || (macro.parameters && !parenthesis)) continue;
      const call = macro.parameters
        ? argumentsAt(text, pattern.lastIndex)
        : { args: [], end: match.index + name.length };
      result += `${text.slice(from, match.index)} ${this.#expand(substitute(macro, call.args), depth + 1)} `;
      from = pattern.lastIndex = call.end;
    }
    return result + text.slice(from);
  }
}

function substitute({ parameters = [], body }: Macro, args: readonly string[]): string {
  const values = new Map(
    parameters.map((name, index) =>
      name.endsWith('...')
        ? [name.slice(0, -3).trim() || '__VA_ARGS__', args.slice(index).join()]
        : [name, args[index]],
    ),
  );
  return body.replace(/\w+/g, (word) => values.get(word) ?? word);
}

/** Of several definitions of one macro, the one that uses the most of its arguments says the most. */
function countUses({ parameters = [], body }: Macro): number {
  return (body.match(/\w+/g) ?? []).filter((word) => parameters.includes(word) || word === '__VA_ARGS__').length;
}

function parseAttribute(text: string): Attribute {
  const [head = '', name = '', parenthesis] = /^\s*(?:\w+\s*::\s*)?(\w*)\s*(\()?/.exec(text) ?? [];
  const args = parenthesis ? argumentsAt(text, head.length).args.filter(Boolean) : [];
  return { name: name.replace(/^__|__$/g, ''), args };
}

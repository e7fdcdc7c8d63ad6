// An annotation's name is a list of words, as in `_Out_writes_bytes_to_opt_` or, in the old style,
// `__out_bcount_part_opt`. Reading the words covers the hundreds of combinations.
import type { Annotation, Count } from '../contract/annotation.js';
import type { Word } from './source-text.js';

/** The start of a name, in lower case and without its outer underscores, for each kind of access. */
const ACCESSES: readonly [Annotation['access'], RegExp][] = [
  ['outptr', /^(outptr|com_outptr|deref_(opt_)?out)(_|$)/],
  ['inout', /^inout(_|$)/],
  ['in', /^in(_|$)/],
  ['out', /^out(_|$)/],
  ['field', /^field_(?=size|[eb]count)/],
  ['reserved', /^reserved$/],
];

/** The words that may follow. With any other, the arguments mean something else than a size. */
const KNOWN_WORDS = new Set(
  `opt z nz c or to all full part post result maybenull nullonfailure string reads writes updates size bytes count
   bytecount cap bytecap capcount bytecapcount ecount bcount buffer bytebuffer`.split(/\s+/),
);

/** These limit a number's value, or say where data comes from. */
const IRRELEVANT = /range|data_source/;
/** These give a size in some other way, or only under a condition. */
const OTHER_SIZES =
  /^_(When|At)_.*\b_+(In|Out|Inout|Outptr|Pre|Post)_|^_\w*([rR]ead|[wW]rit)able_|^_(Pre|Post)\w*_(cap|count)_/;

/**
 * Reads the annotation among the words before a declaration's name. `siblings` has the names of
 * the function's parameters, or of the struct's fields.
 */
export function parseAnnotation(words: readonly Word[], siblings: readonly string[]): Annotation | undefined {
  const found = words.flatMap((word) => parseWord(word, siblings) ?? []);
  const others = words.filter(({ text }) => OTHER_SIZES.test(text));
  const [first, ...rest] = [...found.filter(({ size }) => size), ...found.filter(({ size }) => !size)];
  if (others.length > 0 || rest.some(({ access, size }) => size || access !== first?.access)) {
    return unknown([...found, ...others].map(({ text }) => text).join(' '), siblings);
  }
  const isList = words.some(({ name }) => /^_+nullnull_?terminated_?$/i.test(name));
  return first && isList ? { ...first, terminator: 'two zeros' } : first;
}

function parseWord({ name, args, text }: Word, siblings: readonly string[]): Annotation | undefined {
  if (!/^(_[A-Z]\w*_|__\w+)$/.test(name) || IRRELEVANT.test(name)) return undefined;
  const bare = name.replace(/^_+(RPC__)?|_+$/g, '').toLowerCase();
  const [access, start] = ACCESSES.find(([, pattern]) => pattern.test(bare)) ?? [];
  if (!access || !start) return undefined;
  const words = bare.replace(start, '').split('_').filter(Boolean);
  if (!words.every((word) => KNOWN_WORDS.has(word))) return unknown(text, siblings);
  const [size, used] = args.map((expression) => parseCount(expression, siblings));
  return {
    text,
    access,
    size,
    used,
    isInBytes: words.some((word) => /^(byte|bcount)/.test(word)),
    isOptional: /(^|_)opt(_|$)/.test(bare),
    terminator: words.includes('z') || words.includes('string') ? 'zero' : undefined,
    mentions: mentionsIn(args.join(), siblings),
  };
}

function unknown(text: string, siblings: readonly string[]): Annotation {
  const nothing = { size: undefined, used: undefined, terminator: undefined, isInBytes: false, isOptional: false };
  return { ...nothing, text, access: 'unknown', mentions: mentionsIn(text, siblings) };
}

function parseCount(expression: string, siblings: readonly string[]): Count {
  const bare = withoutParentheses(expression);
  if (bare === 'return') return { kind: 'result' };
  if (mentionsIn(expression, siblings).length === 0 && !/\breturn\b/.test(expression)) {
    return { kind: 'constant', expression };
  }
  const [, star, name = '', factor] = /^(\*)?\s*(\w+)(?:\s*\*\s*(\w+))?$/.exec(bare) ?? [];
  const index = name ? siblings.indexOf(name) : -1;
  const times = factor === undefined ? undefined : siblings.indexOf(factor);
  if (index < 0 || times === -1) return { kind: 'unknown' };
  return { kind: 'sibling', index, isIndirect: star !== undefined, ...(times !== undefined && { times }) };
}

/** Removes the parentheses around a name or around the whole, which change nothing. */
function withoutParentheses(expression: string): string {
  const bare = expression.replace(/(?<!\w\s*)\(\s*(\*?\s*\w+)\s*\)/g, '$1').replace(/^\(([^()]*)\)$/, '$1');
  return bare === expression ? bare.trim() : withoutParentheses(bare);
}

function mentionsIn(expression: string, siblings: readonly string[]): number[] {
  const names = new Set(expression.match(/\w+/g));
  return siblings.flatMap((name, index) => (names.has(name) ? index : []));
}

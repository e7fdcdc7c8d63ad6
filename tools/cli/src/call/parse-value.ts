import { readFileSync } from 'node:fs';
import { ref } from 'outrigger';

/** Reads JSON with the forms that `call --help` lists. `outputs` gathers what the library may write to. */
export function parseValue(text: string, outputs: Set<unknown>): unknown {
  // `JSON.parse` would round a large integer, so each is first rewritten. Strings are matched only to pass over them.
  const exact = text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*n?/g, (token) => {
    const isBig = /^-?\d+n$/.test(token) || (/^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)));
    return isBig ? `{"$bigint":"${token.replace('n', '')}"}` : token;
  });
  return JSON.parse(exact, (_, value) => {
    const [entry, another] = typeof value === 'object' && value !== null ? Object.entries(value) : [];
    const form = entry && !another ? forms.get(entry[0]) : undefined;
    if (!entry || !form) return value;
    const made = form.make(entry[1]);
    if (made === undefined) throw new Error(`${entry[0]} takes ${form.takes}.`);
    if (form.output) outputs.add(made);
    return made;
  });
}

interface Form {
  readonly takes: string;
  /** Undefined if the content is not what the form takes. */
  readonly make: (content: unknown) => unknown;
  readonly output?: boolean;
}

function textForm(takes: string, pattern: RegExp, make: (text: string) => unknown): Form {
  return {
    takes,
    make: (content) => (typeof content === 'string' && pattern.test(content) ? make(content) : undefined),
  };
}

const isPair = (item: unknown) => Array.isArray(item) && item.length === 2;

const forms = new Map<string, Form>([
  ['$bigint', textForm('a string of digits', /^-?\d+$/, BigInt)],
  ['$utf8', textForm('a string', /^/, (text) => Buffer.from(text))],
  ['$hex', textForm('pairs of hexadecimal digits', /^([\da-f]{2})*$/i, (text) => Buffer.from(text, 'hex'))],
  ['$base64', textForm('base64 text', /^[\w+/-]*={0,2}$/, (text) => Buffer.from(text, 'base64'))],
  ['$file', textForm("a file's path", /./, (path) => readFileSync(path))],
  [
    '$date',
    textForm('an ISO 8601 date', /^\d{4}-/, (text) => (Number.isNaN(Date.parse(text)) ? undefined : new Date(text))),
  ],
  [
    '$map',
    {
      takes: 'an array of pairs',
      make: (pairs) => (Array.isArray(pairs) && pairs.every(isPair) ? new Map(pairs) : undefined),
    },
  ],
  ['$ref', { takes: 'any value', make: (value) => ref(value ?? undefined), output: true }],
  [
    '$zeros',
    {
      takes: 'a number of bytes, up to 2147483647',
      make: (size) => (typeof size === 'number' && size >= 0 && size === (size | 0) ? new Uint8Array(size) : undefined),
      output: true,
    },
  ],
]);

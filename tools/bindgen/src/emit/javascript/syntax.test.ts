import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { docComment, propertyKey, quote, valueName } from './syntax.js';

const fragments = [
  '*/',
  '/*',
  '\\',
  "'",
  '"',
  '\n',
  '\r',
  '\u2028',
  '\ud800',
  '\0',
  '$',
  '0',
  '__proto__',
  'class',
  'é',
];
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...fragments), maxLength: 4 }));
const holds = (predicate: (value: string) => void) =>
  fc.assert(
    fc.property(text, (value) => void predicate(value)),
    { seed: 7, numRuns: 300 },
  );

test('quoted text evaluates to itself, and survives UTF-8', () => {
  holds((value) => expect(runInNewContext(Buffer.from(quote(value)).toString())).toBe(value));
});

test('a key defines a property of exactly that name', () => {
  holds((name) => expect(Object.keys(runInNewContext(`({ ${propertyKey(name)}: 1 })`))).toEqual([name]));
});

test('any name becomes one that a constant can have', () => {
  holds((name) => expect(runInNewContext(`'use strict'; const ${valueName(name)} = 5; ${valueName(name)}`)).toBe(5));
});

test('no text can end a comment', () => {
  holds((doc) => expect(runInNewContext(`${docComment(doc, `${doc} throw 1`).join('\n')} 5`)).toBe(5));
});

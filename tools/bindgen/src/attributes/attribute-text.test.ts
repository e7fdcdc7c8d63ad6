import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AttributeText } from './attribute-text.js';

function find(header: string, text: string) {
  const reader = new AttributeText();
  reader.addHeader(header);
  return reader.find(text);
}

const position = fc.integer({ min: 1, max: 9 }).map(String);
const attributes = fc.oneof(
  fc.record({ name: fc.constant('access'), args: fc.tuple(fc.constant('read_only'), position, position) }),
  fc.record({ name: fc.constant('nonnull'), args: fc.array(position, { minLength: 1, maxLength: 3 }) }),
  fc.record({ name: fc.constant('malloc'), args: fc.tuple(fc.constantFrom('free', 'close_it'), position) }),
);
const spellings = fc.constantFrom(
  (name, list) => `__attribute__((${name}(${list})))`,
  (name, list) => `__attribute__ ( ( cold, __${name}__ (${list}) ) )`,
  (name, list) => `[[gnu::${name}(${list})]]`,
);

test('an attribute is found through any layers of macros, each of which may also be defined as nothing', () => {
  const layers = fc.array(fc.record({ isVariadic: fc.boolean(), isEmptyFirst: fc.boolean() }), { maxLength: 4 });
  const endings = fc.constantFrom('\n', '\r\n', '\r');
  const property = fc.property(attributes, spellings, layers, endings, ({ name, args }, spell, wrappers, ending) => {
    let use = (list: string) => spell(name, list);
    let header = '';
    for (const [depth, { isVariadic, isEmptyFirst }] of wrappers.entries()) {
      const macro = `LIB_${name.toUpperCase()}_${depth}`;
      const list = isVariadic ? '...' : args.map((_, index) => `p${index}`).join(', ');
      const definitions = [` \\\n ${use(isVariadic ? '__VA_ARGS__' : list)} /* why */`, ''];
      for (const body of isEmptyFirst ? definitions.reverse() : definitions)
        header += `# define ${macro}(${list})${body}\n`;
      use = (given) => `${macro} (${given})`;
    }
    expect(find(header.replaceAll('\n', ending), `extern int ${use(args.join(', '))} other`)).toContainEqual({
      name,
      args,
    });
  });
  fc.assert(property, { seed: 15, numRuns: 300 });
});

test("the attributes of a callback's own parameters are not the callback's", () => {
  expect(find('', 'void (*log)(const char *text __attribute__((nonnull)))')).toEqual([]);
});

test('any text ends in a list, even with macros that use themselves', () => {
  const header = '#define NONNULL(x) NONNULL(x) NONNULL((x\n#define ALLOC __attribute__((ALLOC';
  const words = fc.constantFrom('NONNULL', 'ALLOC', '__attribute__', '(', ')', '[[', ']]', ',', ' ', '_Nonnull');
  const property = fc.property(fc.array(words, { maxLength: 12 }), (text) =>
    Array.isArray(find(header, text.join(''))),
  );
  fc.assert(property, { seed: 15, numRuns: 300 });
});

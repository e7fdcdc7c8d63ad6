import { beforeAll, expect, test } from 'vitest';
import { bindFixture, fixture, typeCheck, useClient } from '../harness/index.js';
import { collectWarnings } from './warnings.js';

const options = { headers: [fixture('memory', 'shelf.h')], language: 'c++' };
let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  binding = await bindFixture('shelf', options);
});
const lib = useClient(() => binding);

test('a setter keeps a C string and a view', async () => {
  await using shelf = await lib.Shelf.new();
  await shelf.setName('n'.repeat(40));
  await shelf.setNote('o'.repeat(40));
  await using other = await lib.Shelf.new();
  await other.setName('?'.repeat(40));
  await other.setNote('?'.repeat(40));
  expect(await shelf.describe()).toBe('n'.repeat(40) + 'o'.repeat(40));
});

test('a length is told from a default argument by its value, or by the name of its overload', async () => {
  await using shelf = await lib.Shelf.new();
  const warnings = collectWarnings();
  expect([await shelf.load('abc'), await shelf.load('abc', 64), await shelf.load('abc', 2, 1)]).toEqual([
    'abc/0',
    'abc/64',
    'ab/1',
  ]);
  expect(await shelf['load(const char*, size_t)']('abc', 2)).toBe('ab/0');
  expect(warnings).toEqual([]);
  expect([await shelf.load('abc', 3), await shelf.load('abc', 2)]).toEqual(['abc/0', 'abc/2']);
  expect(warnings).toHaveLength(2);
  expect(warnings[1]).toContain("['load(const char*, size_t, int)'] or ['load(const char*, size_t)']");
});

test('an array of objects is passed as a pointer, and assigned back unless it is const', async () => {
  await using first = await lib.Jar.new('a');
  await using second = await lib.Jar.new('b');
  expect([await lib.labels([first, second], 2), await lib.labels(first, 1)]).toEqual(['ab', 'a']);
  await lib.number([second, first], 2);
  expect([await first.label(), await second.label()]).toEqual(['1', '0']);
  await Promise.all([first.$dispose(), second.$dispose()]);
  expect(await lib.Jar.alive()).toBe(0);
});

test('a count beyond the objects is refused, but a quantity is not', async () => {
  await using jar = await lib.Jar.new('a');
  for (const jars of [jar, [jar]]) {
    await expect(lib.labels(jars, 2)).rejects.toMatchObject({ code: 'invalid_argument', parameter: 'jars' });
  }
  expect(await lib.order(jar, 12)).toBe(12);
});

test('the typings take an array of objects, and a length', async () => {
  const source = `import { launch } from 'BINDING';
    const lib = await launch();
    await lib.labels([await lib.Jar.new('a')], 1);
    await lib.Shelf.new().load('abc', 3, 0);`;
  expect(await typeCheck(binding.directory, source)).toBe('');
});

test('a lifetimebound argument lives as long as the result', async () => {
  const jar = await lib.Jar.new('j'.repeat(40));
  const lid = await lib.lidOf(jar);
  await jar.$dispose();
  expect([await lib.Jar.alive(), await lid.label()]).toEqual([1, 'j'.repeat(40)]);
  await lid.$dispose();
  expect(await lib.Jar.alive()).toBe(0);
});

test("an object that is lent to an event's item is copied, and a warning says so", async () => {
  await using shelf = await lib.Shelf.new();
  const warnings = collectWarnings();
  await using jars = await shelf.onJar.subscribe();
  await shelf.drop('d'.repeat(40));
  const { value } = await jars[Symbol.asyncIterator]().next();
  expect(await value[0].label()).toBe('d'.repeat(40));
  await value[0].$dispose();
  expect(await lib.Jar.alive()).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/copy of a Jar.*'kept'/)]);
});

test('one that cannot be copied is the library’s own, with a warning', async () => {
  await using shelf = await lib.Shelf.new();
  const warnings = collectWarnings();
  await using ovens = await shelf.onOven.subscribe();
  await shelf.bake();
  const { value } = await ovens[Symbol.asyncIterator]().next();
  expect(await value[0].heat()).toBe(180);
  expect(warnings).toEqual([expect.stringMatching(/Oven that cannot be copied/)]);
});

test("the hint 'kept' gives an item the library's own object, and keeps text that is converted", async () => {
  const hinted = await bindFixture('shelf-kept', {
    ...options,
    functions: { pin: { params: { tag: 'kept' } } },
    variables: { 'Shelf::onJar': { params: { 0: 'kept' } } },
  });
  await using own = await hinted.launch();
  await using shelf = await own.Shelf.new();
  await using jars = await shelf.onJar.subscribe();
  await shelf.showFirst();
  const { value } = await jars[Symbol.asyncIterator]().next();
  await value[0].relabel('changed');
  expect(await shelf.firstLabel()).toBe('changed');

  // The host watches the copies of a function's first few calls, which would hide a missing hint.
  for (let round = 0; round < 8; round++) await own.pin(`tag ${round}`);
  for (let round = 0; round < 8; round++) await shelf.load('something else');
  expect(await own.pinnedText()).toBe('tag 7');
});

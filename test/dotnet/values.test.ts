import fc from 'fast-check';
import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { collect, useSample } from './sample.js';

const { Sample } = useSample();
const invalid = { code: 'invalid_argument' };

test('decimals, longs and GUIDs come back exactly', async () => {
  const { Values } = Sample;
  for (const text of ['79228162514264337593543950335', '-0.0000000000000000000000000001', '1.50']) {
    expect(await Values.Decimal(text)).toBe(text);
  }
  expect(await Values.Sum('0.1', '0.2')).toBe('0.3');
  expect(await Values.Sum(0.1, 0.2)).toBe('0.3');
  await expect(Values.Decimal('79228162514264337593543950336')).rejects.toMatchObject(invalid);
  expect(await Values.Long(2n ** 63n - 1n)).toBe(2n ** 63n - 1n);
  expect(await Values.Guid('00112233-4455-6677-8899-AABBCCDDEEFF')).toBe('00112233-4455-6677-8899-aabbccddeeff');
});

test('any decimal comes back with its scale', async () => {
  const decimals = fc.tuple(fc.bigInt(1n, 2n ** 96n - 1n), fc.nat(28), fc.boolean()).map(([units, scale, minus]) => {
    const digits = String(units).padStart(scale + 1, '0');
    const point = digits.length - scale;
    return `${minus ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
  });
  const property = fc.asyncProperty(decimals, async (text) => (await Sample.Values.Decimal(text)) === text);
  await fc.assert(property, { seed: 1 });
});

test('a Date keeps its ticks, kind and offset for the way back', async () => {
  const { Values } = Sample;
  const time = await Values.ParseOffset('2024-02-29T12:00:00.1234567+05:45');
  expect(time.toISOString()).toBe('2024-02-29T06:15:00.123Z');
  expect(await Values.FormatOffset(time)).toBe('2024-02-29T12:00:00.1234567+05:45');
  for (const text of ['0001-01-01T00:00:00.0000001', '9999-12-31T23:59:59.9999999Z']) {
    expect(await Values.FormatTime(await Values.ParseTime(text))).toBe(text);
  }
  expect(await Values.FormatTime(new Date(0))).toBe('1970-01-01T00:00:00.0000000Z');
  await expect(Values.FormatTime(new Date('+010000-01-01T00:00Z'))).rejects.toMatchObject(invalid);
  expect(await Values.Twice(1.25)).toBe(2.5);
});

test('characters and wide integers have their own forms', async () => {
  const { Values } = Sample;
  expect(await Values.Next('a')).toBe('b');
  expect(await Values.Next('\ud7ff')).toBe('\ud800');
  expect(await Values.Square(-(10n ** 40n))).toBe(10n ** 80n);
  expect(await Values.Wide(-(2n ** 127n))).toBe(-(2n ** 127n));
  await expect(Values.Wide(2n ** 127n)).rejects.toMatchObject({ ...invalid, parameter: 'value' });
});

test('enumerations and flags are constants, and nullable values may be null', async () => {
  const { Values, Colour, Access } = Sample;
  expect(await Values.Other(Colour.Red)).toBe(Colour.Green);
  expect(await Values.Describe(Access.Read | Access.Far)).toBe('Read, Far');
  expect(await Values.Palette()).toEqual(Uint8Array.of(2, 1));
  expect([await Values.Halve(8), await Values.Halve(null), await Values.Trim(null)]).toEqual([4, null, null]);
});

test('plain structs are objects, and tuples are arrays', async () => {
  const { Values } = Sample;
  expect(await Values.Flip({ From: { X: 1, Y: 2 }, To: { Y: 4 }, Colour: 2 })).toEqual({
    From: { X: 0, Y: 4 },
    To: { X: 1, Y: 2 },
    Label: null,
    Colour: 2,
  });
  expect(await Values.Area({ X: 3, Y: 4 })).toBe(12);
  expect(await Values.Swap([1, 'a'])).toEqual(['a', 1]);
  expect(await Values.Nine([1, 2, 3, 4, 5, 6, 7, 8, 'nine'])).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 'nine']);
});

test('optional arguments get their defaults, and params gathers the rest', async () => {
  const { Values } = Sample;
  expect(await Values.Greet()).toBe('world 1 Green 1.5 0');
  expect(await Values.Greet(undefined, 2, null)).toBe('world 2  1.5 0');
  expect(await Values.IsNull()).toBe(true);
  expect([await Values.Join('-'), await Values.Join('-', 1, 2), await Values.Join('-', [3, 4])]).toEqual([
    '',
    '1-2',
    '3-4',
  ]);
  expect(await Values.Count('a', 'b', 'c')).toBe(3);
});

test('ref arguments are written back, and out arguments are results', async () => {
  const [point, note] = [ref({ X: 1, Y: 5 }), ref('moved')];
  await Sample.Values.Move(point, note);
  expect([point.value, note.value]).toEqual([{ X: 2, Y: 5 }, 'moved!']);
  expect(await Sample.Values.TrySplit('abc')).toEqual({ result: true, head: 'a', rest: 2 });
});

test("what the library does to an array shows in the caller's, in any number of dimensions", async () => {
  const { Values } = Sample;
  const words = ['b', 'c', 'a'];
  await Values.Sort(words);
  expect(words).toEqual(['a', 'b', 'c']);
  const grid = [Float64Array.of(1, 2), [3, 4]];
  await Values.Negate(grid);
  expect(grid[1]).toEqual([-3, 4]);
  expect(await Values.Transpose([[1, 2]])).toEqual([Int32Array.of(1), Int32Array.of(2)]);
  await expect(Values.Transpose([[1, 2], [3]])).rejects.toMatchObject({ ...invalid, parameter: 'grid' });
});

test('arrays and maps stand for collections, which come back as handles', async () => {
  const { Values } = Sample;
  expect(await Values.Collections(Int32Array.of(1, 2), ['a', 'a', 'b'], [7, 8], [{ Y: 9 }])).toBe('3 2 7 9');
  expect([await Values.Total(new Map([['a', 2]])), await Values.Total({ a: 2, b: 3 })]).toEqual([2, 5]);
  const lengths = await Values.Lengths(['a', 'bcd']);
  expect(Object.fromEntries(await collect(lengths))).toEqual({ a: 1, bcd: 3 });
  expect([await lengths.Count, await lengths.get_Item('bcd'), await Values.Total(lengths)]).toEqual([2, 3, 4]);
});

test('an object goes by its kind, and comes back by its run-time type', async () => {
  const { Values } = Sample;
  const values = [true, 1, 1.5, 2n, 'a', Uint8Array.of(1), [1, 'b', null], { 'a-z': { b: 1 } }, new Date(5)];
  expect(await Promise.all(values.map((value) => Values.Same(value)))).toEqual(values);
  expect((await Promise.all(values.map((value) => Values.TypeOf(value)))).join(' ')).toBe(
    'Boolean Int32 Double Int64 String Byte[] Object[] ExpandoObject DateTime',
  );
  expect(await Values.TypeOf({ $type: 'decimal', value: '1' })).toBe('Decimal');
  expect(await Values.Same({ $type: Sample.Point, value: { X: 1 } })).toEqual({ X: 1, Y: 0 });
  expect(await Values.Anonymous()).toEqual({ Name: 'a', Sizes: Float64Array.of(1.5), Inner: { Big: 2n } });
  expect(await Values.NameOf({ Name: 'Ada' })).toBe('Ada');
});

test('a plain object has properties for reflection to find, as an anonymous object does', async () => {
  const { Values } = Sample;
  expect(await Values.Properties({ Name: 'Ada', año: 3, none: null })).toEqual(['Name=Ada', 'año=3', 'none=']);
  expect(await Values.TypeOf({ Name: 1 })).toBe(await Values.TypeOf({ Name: 'another' }));
  expect(await Values.DynamicMembers({ Name: 'Ada', Age: 36 })).toEqual(['Name', 'Age']);
  const nested = { ToString: [{ GetType: 1 }], empty: {} };
  expect(await Values.Same(nested)).toEqual(nested);
  const wide = Object.fromEntries(Array.from({ length: 257 }, (_, index) => [`key${index}`, index]));
  expect([await Values.TypeOf(wide), await Values.Same(wide)]).toEqual(['ExpandoObject', wide]);
});

test("a library's dynamic rows are plain objects, also from a list of their own class", async () => {
  expect(await collect(Sample.Values.Rows())).toEqual([{ id: 1 }]);
});

test('an enumerator for System.Enum needs its type', async () => {
  const { Colour, Values } = Sample;
  expect(await Values.Spell({ $type: Colour, value: Colour.Green })).toBe('Green');
  await expect(Values.Spell(Colour.Green)).rejects.toThrow('{ $type, value }');
});

test('a result that contains itself is refused', async () => {
  await expect(Sample.Values.Cycle()).rejects.toMatchObject({ code: 'limit', option: 'maxDepth' });
});

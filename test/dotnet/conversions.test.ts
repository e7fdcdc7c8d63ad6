import { expect, test } from 'vitest';
import { useSample } from './sample.js';

const { client, Sample } = useSample();

test('a value converts implicitly to a plain struct, a nullable one and a generic one', async () => {
  const { Colour, Converting } = Sample;
  expect([await Converting.Length(2.5), await Converting.Length({ Length: 3 })]).toEqual([2.5, 3]);
  expect([await Converting.Cost('1.50'), await Converting.Cost(null)]).toEqual(['1.50', 'free']);
  expect(await Converting.Chosen(Colour.Green)).toBe(Colour.Green);
});

test('an object converts implicitly, whichever class declares the operator', async () => {
  const { Celsius, Converting, Feet, Kelvin } = Sample;
  expect(await Converting.Length(Feet.new(10))).toBeCloseTo(3.048);
  expect(await Converting.Counted(Feet.new(7))).toBe(7);
  expect(await Converting.Absolute(Celsius.new(20))).toBe(293);
  expect(await Converting.Felt(Kelvin.new(300))).toBe(27);
  await expect(Converting.Felt(Feet.new(1))).rejects.toMatchObject({ code: 'invalid_argument' });
});

test("a handle picks its own class's overload, whatever conversions the overloads take", async () => {
  const { Celsius, Converting, Feet, Kelvin, Leaf, Node } = Sample;
  const visits = [Leaf.new('leaf'), Node.new(), 'text', 1].map((value) => Converting.Visit(value));
  expect(await Promise.all(visits)).toEqual(['leaf', 0, 'text', 'object']);
  expect([await Converting.Scale(Celsius.new(1)), await Converting.Scale(Kelvin.new(2))]).toEqual(['Celsius', 2]);
  expect(await Converting.Measure(Feet.new(1))).toBe('Metres');
});

test('a collection picks the overload for its own class, and an array the one for its items', async () => {
  const { HashSet, List } = client.System.Collections.Generic;
  const sums = [List, HashSet].map((collection) => Sample.Converting.Sum(collection.$of('int').new()));
  expect(await Promise.all(sums)).toEqual(['List', 'IEnumerable']);
  expect([await Sample.Converting.Join(['a']), await Sample.Converting.Join([1])]).toEqual(['strings', 'objects']);
});

test('as in C#, `params` of a narrower type is preferred to one parameter of a wider', async () => {
  const { Branch, Converting, Node } = Sample;
  expect([await Converting.Plant(Branch.new()), await Converting.Plant([Node.new()])]).toEqual([
    '1 branches',
    'children',
  ]);
  expect([await Converting.Log('a'), await Converting.Log(1)]).toEqual(['words', 'object']);
});

test('as in C#, a call with no `out` argument takes the overload with a default before the one with an `out`', async () => {
  expect(await Sample.Converting.Read('abc')).toBe('plain');
  expect(await Sample.Converting['Read(string, out int)']('abc')).toEqual({ result: 'counted 3', length: 3 });
});

import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { bindSample, collect, useSample } from './sample.js';

const { client, Sample } = useSample();

test('type arguments are inferred from the values', async () => {
  const { Generic, Square } = Sample;
  const values = [1, 1.5, 1n, 'a', [1, 2.5], await Square.new(), null];
  expect((await Promise.all(values.map((value) => Generic.NameOf(value)))).join(' ')).toBe(
    'Int32 Double Int64 String Double[] Square Object',
  );
  expect([await Generic.Max(1, 2.5), await Generic.Max('a', 'b')]).toEqual([2.5, 'b']);
  expect([await Generic.Last([1n, 2n]), await Generic.Last(Sample.Sequences.Array())]).toEqual([2n, 'b']);
  const [a, b] = [ref('a'), ref('b')];
  await Generic.Swap(a, b);
  expect([a.value, b.value]).toEqual(['b', 'a']);
});

test('type arguments can be named, and must then fit', async () => {
  const { Generic, Square, Person } = Sample;
  expect(await Generic.Repeat.$of('float')(1, 2)).toEqual(Float32Array.of(1, 1));
  expect(await Generic.Create.$of(Square)().Side).toBe(1);
  expect(await Generic.Last.$of('long')(Int32Array.of(1, 2))).toBe(2n);
  await expect(Generic.Repeat.$of('byte')(256, 1)).rejects.toThrow(/value.*0 to 255/);
  expect(() => Generic.Create.$of('int[]')).toThrow('`instantiations`');
  await expect(Generic.Create.$of(Person)()).rejects.toThrow(/cannot take the type arguments <Person>/);
});

test('each instance of a generic class is a class of its own', async () => {
  const { Box } = Sample;
  expect([await Box.new('a').TypeName, await Box.$of('decimal').new('1.0').Content]).toEqual(['String', '1.0']);
  expect(await Box.$of(Box.$of('int')).new(Box.new(4)).Content.Content).toBe(4);
  await Box.$of('int').$set({ Made: 2 });
  expect([await Box.$of('int').Made, await Box.$of('long').Made]).toEqual([2, 0]);
});

test("overloads that differ in a generic argument are told apart by the object's own type", async () => {
  const lengths = await Sample.Values.Lengths(['a']);
  expect(await Sample.Box.new(lengths).Put(lengths)).toBe('one');
  expect(await Sample.Box.new('a').Put(Sample.Sequences.Array())).toBe('many');
  await expect(Sample.Box.new('a').Put(lengths)).rejects.toMatchObject({ code: 'invalid_argument' });
});

test('a generic delegate takes a function', async () => {
  const box = await Sample.Box.new(20);
  expect(await box.Map((n) => `#${n}`).Content).toBe('#20');
  expect(await box.Map.$of('long')((n) => n + 1).Content).toBe(21n);
});

test('extension methods are instance methods', async () => {
  expect(await Sample.Square.new().Shout()).toBe('SQUARE!');
  expect(await Sample.Extensions.Shout(Sample.Shape.Secret(), '?')).toBe('HIDDEN?');
  expect(await Sample.Box.$of('float').new(1).With(2).TypeName).toBe('Single');
});

test('delegates go both ways, and keep their identity', async () => {
  const { Functions } = Sample;
  const addTwo = await Functions.Adder(2);
  expect([await addTwo(3), await Functions.Apply(addTwo, 5)]).toEqual([5, 7]);
  expect(await Functions.Same(addTwo)).toBe(addTwo);
  expect(await Sample.Box.new(1).Map.$of('int')(addTwo).Content).toBe(3);
  const own = (n) => n;
  expect(await Functions.Same(own)).toBe(own);
});

test("reflection sees a function's parameters as its delegate type has them", async () => {
  expect(await Sample.Functions.ParametersOf((n) => n)).toEqual(['Int32', 'String']);
});

test('a delegate may take a span and an out parameter', async () => {
  const parser = (text, value) => {
    value.value = text.length;
    return true;
  };
  expect(await Sample.Functions.Parse(parser, 'four')).toBe(4);
});

test('asynchronous delegates run side by side, and may call the library', async () => {
  let arrive: () => void;
  const second = new Promise((resolve) => {
    arrive = resolve;
  });
  const fetch = async (key) => {
    if (key === 'a') await second;
    else arrive();
    return Sample.Values.Next(key);
  };
  expect(await Sample.Functions.Fetch(fetch)).toBe('bc');
});

test('an answer that only the host can see to be wrong fails the call', async () => {
  const box = await Sample.Box.new(1);
  await expect(box.Map.$of('byte')(() => 300)).rejects.toThrow(/callback's answer.*0 to 255/);
});

test('a delegate lives for as long as the library keeps it', async () => {
  await Sample.Functions.Keep((n) => n + 1);
  expect(await client.$stats()).toMatchObject({ callbacks: 1 });
  expect(await Sample.Functions.CallKept(1)).toBe(2);
  await Sample.Functions.Keep(null);
});

test.each([
  ['call', [0, 0]],
  ['once', [2, 0]],
  ['client', [2, 2]],
])("a delegate whose scope is '%s' does nothing after it", async (scope, answers) => {
  const functions = { 'Sample.Functions.Keep': { params: { function: { scope } } } };
  await using scoped = await (await bindSample(`sample-${scope}`, { functions })).launch();
  const { Functions } = scoped.Sample;
  await Functions.Keep((n) => n + 1);
  expect([await Functions.CallKept(1), await Functions.CallKept(1)]).toEqual(answers);
});

const listener = () => ({
  Name: 'ear',
  Accepts: (n) => n % 2 === 0,
  Weigh: async (item) => item.length,
  Format: (value) => `<${typeof value}>`,
  TryFill(buffer, at, used) {
    buffer[1] = at.X;
    used.value = 2;
    return true;
  },
});

test('a plain object implements an interface', async () => {
  const own = listener();
  expect(await Sample.Listeners.Exercise(own)).toBe('True <bigint> True 2 000700 bye 3');
  expect(own.Name).toBe('ear!');
  expect(await Sample.Listeners.Same(own)).toBe(own);
  expect(await Sample.Listeners.Exercise({ ...own, Farewell: () => 'ciao' })).toContain(' ciao ');
  await expect(Sample.Listeners.Same({ Name: 'deaf' })).rejects.toThrow(/Accepts/);
});

test("a plain object implements an abstract class, or one of the framework's generic interfaces", async () => {
  const { Listeners } = Sample;
  expect(await Listeners.Greet({ Opening: () => 'Hello' })).toBe('Hello, Ada.');
  expect(await Listeners.Greet({ Opening: () => 'Hi', Closing: () => '!' })).toBe('Hi, Ada!');
  expect(await Listeners.Sort(['ccc', 'a', 'bb'], { Compare: (a, b) => b.length - a.length })).toEqual([
    'ccc',
    'bb',
    'a',
  ]);
});

test("a blocking handler answers through the event's arguments", async () => {
  const window = await Sample.Window.new();
  const veto = await window.Closing.on(async (_, e) => e.$set({ Cancel: (await e.Reason) === 'slip' }));
  expect([await window.Close('slip'), await window.Close('done')]).toEqual([false, true]);
  await veto.close();
  expect(await window.Close('slip')).toBe(true);
});

test("a stream has copies of the event's arguments, and ends with its object", async () => {
  const window = await Sample.Window.new();
  const closings = await window.Closing.subscribe();
  await window.Close('first');
  await window.$dispose();
  expect((await collect(closings)).map(([, e]) => e)).toEqual([
    { Reason: 'first', Cancel: false },
    { Reason: 'disposed', Cancel: false },
  ]);
});

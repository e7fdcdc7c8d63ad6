import { expect, test } from 'vitest';
import { collect, useSample } from './sample.js';

const { binding, client, Sample } = useSample();

test('constructors, methods, properties, fields and constants are all reached', async () => {
  const { Shape, Square } = Sample;
  const [unit, square] = [await Square.new(), await Square.new(3)];
  await square.$set({ Side: 4, Note: 'mine' });
  expect(await square.$get('Side', 'Note', 'Name')).toEqual({ Side: 4, Note: 'mine', Name: 'square' });
  expect([await unit.Area(), await square.Area()]).toEqual([1, 16]);
  expect([Shape.Sides, await Shape.Unit, await Square.Made]).toEqual([4, 'cm', 2]);
  await Shape.$set({ Made: 10 });
  expect(await Shape.Made).toBe(10);
  expect(await Square.Corner.new().Degrees).toBe(90);
});

test('an object has its most derived bound type, or else its interfaces', async () => {
  const square = await Sample.Square.new(2);
  expect(await Sample.Shape.Largest(Sample.Square.new(1), square)).toBe(square);
  expect(await Sample.Shape.Largest(Sample.Square.new(5)).Side).toBe(5);
  expect(await Sample.Shape.Secret().Name).toBe('hidden');
});

test('a child that is returned twice is one object, and is disposed once', async () => {
  const parent = await Sample.Parent.new();
  const child = await parent.Child;
  expect(await parent.Child).toBe(child);
  await Promise.all([child.$dispose(), child.$dispose()]);
  await child.$dispose();
  expect(await parent.ChildDisposals).toBe(1);
  await expect(child.Age).rejects.toMatchObject({ code: 'disposed' });
});

test('an object that is only disposed asynchronously is waited for', async () => {
  await (await Sample.Lease.new()).$dispose();
  expect(await Sample.Lease.Returned).toBe(true);
});

test('operators, conversions and indexers are callable', async () => {
  const { Money, Table } = Sample;
  const price = await Money.new(250);
  expect(await Money.op_Subtraction(price, Money.op_Implicit(50)).Cents).toBe(200n);
  expect(await Money.op_Subtraction(price, 100).Cents).toBe(150n);
  expect(await Money.op_UnaryNegation(price).Cents).toBe(-250n);
  expect(await Money.op_Explicit(price)).toBe(2.5);
  const table = await Table.new();
  await table.set_Item(1, 2, 'x');
  expect([await table.get_Item(1, 2), await table.get_Item('x')]).toEqual(['x', 1]);
});

test("a struct's methods change its handle's value, and passing it passes a copy", async () => {
  const tally = await Sample.Tally.new();
  expect([await tally.Add(), await Sample.Tally.AddToCopy(tally), await tally.Add()]).toEqual([1, 2, 2]);
});

test('the most exact overload runs, and any can be named', async () => {
  const { Overloads, Square } = Sample;
  expect(await Promise.all([1, 1n, 1.5].map((n) => Overloads.F(n)))).toEqual(['int', 'long', 'double']);
  expect(await Overloads['F(long)'](1)).toBe('long');
  expect(await Overloads.G('aaa')).toBe('string');
  expect(await Overloads['G(Guid)']('00000000-0000-0000-0000-000000000000')).toBe('Guid');
  const square = await Square.new();
  expect([await Overloads.H(square), await Overloads['H(Shape)'](square), await Overloads.H(1)]).toEqual([
    'Square',
    'Shape',
    'object',
  ]);
});

test('an overload that gives a result is preferred to its twin that takes a token', async () => {
  expect(await Sample.Overloads.Watch('news')).toBe('news');
});

test('conversions that differ only in their result must be named', async () => {
  const { Token } = Sample;
  const token = await Token.op_Explicit('four');
  await expect(Token.op_Explicit(token)).rejects.toMatchObject({
    code: 'invalid_argument',
    message: expect.stringContaining("['op_Explicit(Token): double']"),
  });
  expect(await Token['op_Explicit(Token): double'](token)).toBe(4);
});

test('instanceof tests a handle against a class, its bases and its interfaces', async () => {
  const { Box, Colour, INamed, Shape, Square, Table } = Sample;
  const [square, secret, box] = [await Square.new(), await Shape.Secret(), await Box.new(1)];
  const classes = [Square, Shape, INamed, Table, Colour];
  expect(classes.map((each) => square instanceof each)).toEqual([true, true, true, false, false]);
  expect(classes.map((each) => secret instanceof each)).toEqual([false, false, true, false, false]);
  expect([Box, Box.$of('int'), Box.$of('string')].map((each) => box instanceof each)).toEqual([true, true, false]);
  expect([null, 1, {}].map((each) => each instanceof Square)).toEqual([false, false, false]);
});

test('an object literal stands for a settings class or a record', async () => {
  const { Settings, Person } = Sample;
  expect(await Settings.Show({})).toBe('3  [] ');
  expect(await Settings.Show({ Owner: { Name: 'Ada', Town: 'Ely' }, Tags: ['a', 'b'], Delay: (n) => n * 5 })).toBe(
    '3 Person { Name = Ada, Age = 30, Town = Ely } [a,b] 10',
  );
  await expect(Settings.Show({ Owner: { Age: 1 } })).rejects.toThrow(/constructor of Person takes: \(Name, Age\)/);
  expect(await Person.new('Ada').Equals(Person.new('Ada', 30))).toBe(true);
});

test('calls chain on a pending object, and leave no handles behind', async () => {
  expect(await Sample.Builder.new().Add('a').Add('b').Build()).toBe('ab');
  expect(await client.$stats()).toMatchObject({ handles: 0 });
});

test('an object is used, iterated and disposed on the thread that made it', async () => {
  const affine = await Sample.Affine.new();
  await affine.Pause();
  expect(await affine.IsAtHome).toBe(true);
  expect(await collect(affine.Checks())).toEqual(Array(5).fill(true));
  await affine.$dispose();
  expect(await Sample.Affine.DisposedAtHome).toBe(true);
});

test("framework types in the library's signatures are usable", async () => {
  expect(await Sample.Reach.Site().Query).toBe('?b=1');
  expect(await Sample.Reach.HostOf(client.System.Uri.new('https://a.example/'))).toBe('a.example');
});

test('a handle gives no way past the contract', async () => {
  const { Reach, Square } = Sample;
  expect(binding.report.skipped).toContainEqual({
    name: 'Sample.Reach.OwnAssembly()',
    reason: expect.stringContaining('out of reach'),
  });
  expect(await Reach.TypeOf(Square.new())).toBe('Sample.Square');
  expect(await Reach.NameOf(Square)).toBe('Square');
  await expect(Reach.NameOf('System.Diagnostics.Process')).rejects.toMatchObject({ code: 'invalid_argument' });
  const [assembly, process] = [await Reach.DisguisedAssembly(), await Reach.DisguisedProcess()];
  expect(await assembly.ToString()).toContain('Sample');
  for (const name of ['GetType', 'GetTypes', 'CreateInstance']) expect(name in assembly).toBe(false);
  expect('Kill' in process).toBe(false);
  expect(typeof (await Reach.DisguisedFunction())).toBe('object');
});

test.each(['Order', 'OrderLater'])("%s's exception has its type, message, stack and causes", async (name) => {
  const error = await Sample.Faults[name](0).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'library', type: 'Sample.OrderException', message: 'The order failed.' });
  expect(error.remoteStack).toContain(`at Sample.Faults.${name}(Int32 count)`);
  expect(error.remoteStack).not.toMatch(/Outrigger|at Invoke/);
  expect(error.cause).toMatchObject({ type: 'System.InvalidOperationException', message: 'No stock.' });
  expect(error.cause.cause.type).toBe('System.DivideByZeroException');
  expect(await Sample.Faults[name](5)).toBe(2);
});

test('a method that is small enough to inline still shows in its stack', async () => {
  const error = await Sample.Faults.Divide(0).catch((thrown) => thrown);
  expect(error.remoteStack).toContain('at Sample.Faults.Divide');
});

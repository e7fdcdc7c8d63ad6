import { Readable } from 'node:stream';
import { beforeAll, describe, expect, test } from 'vitest';
import { bindFixture, buildAssembly, fixture, importSync, useClient } from '../harness/index.js';
import { thrownBy } from './thrown-by.js';

/** Gives each test a synchronous client of this library. */
function useSyncClient(name: string, options: () => object | Promise<object>) {
  const binding = {};
  beforeAll(async () => {
    Object.assign(binding, await importSync(await bindFixture(name, { ...(await options()), sync: true })));
  });
  return useClient(() => binding);
}

describe('synchronous .NET objects', () => {
  const client = useSyncClient('farm', async () => ({ assembly: await buildAssembly(fixture('dotnet/Farm')) }));

  test('have properties that are read and assigned', () => {
    const { Barn, Dog } = client.Farm;
    const dog = Dog.new();
    dog.Age = 5;
    dog.Age++;
    Barn.Title = 'stable';
    expect([dog.Age, dog.Mate.Legs, dog.Speak(), Barn.Title]).toEqual([6, 4, 'woof', 'stable']);
    expect(dog.$set({ Age: 7 })).toBeUndefined();
    expect(dog.$get('Age', 'Legs')).toEqual({ Age: 7, Legs: 4 });
  });

  test('lose no assignment in silence', () => {
    const dog = client.Farm.Dog.new();
    expect(() => Object.assign(dog, { Legs: 3 })).toThrow('Legs cannot be assigned');
    expect(() => Object.assign(dog, { Aeg: 3 })).toThrow('Aeg');
    expect(() => Object.assign(client.Farm.Barn, { Titel: 'shed' })).toThrow('Titel');
    expect(() => Object.assign(client.$with({}), { Fram: 1 })).toThrow('Fram');
    for (const Age of [1.5, undefined]) {
      expect(thrownBy(() => Object.assign(dog, { Age }))).toMatchObject({ code: 'invalid_argument' });
    }
  });

  test('throw what the library threw', () => {
    const error = thrownBy(() => client.Farm.Barn.Find('cat'));
    expect(error).toMatchObject({ code: 'library', type: 'System.Collections.Generic.KeyNotFoundException' });
  });

  test('work with for…of and using', () => {
    const { Barn, Animal } = client.Farm;
    expect([...Barn.Count(3000)]).toEqual(Array.from({ length: 3000 }, (_, n) => n + 1));
    for (const n of Barn.Count(100)) {
      using _animal = Animal.new();
      if (n === 5) break;
    }
    expect(Barn.Disposed).toBe(5);
  });

  test('keep tasks asynchronous, with their callbacks', async () => {
    const { Barn } = client.Farm;
    const task = Barn.AskLater(async (n) => 2 * (await n));
    expect(task).toBeInstanceOf(Promise);
    expect(Barn.Title).toBe('barn');
    expect(await task).toBe(41);
    await expect(Barn.AskLater('no function')).rejects.toMatchObject({ code: 'invalid_argument' });
    const items = [];
    for await (const n of Barn.CountLater(3)) items.push(n);
    expect(items).toEqual([1, 2, 3]);
  });

  test('refuse a Node stream, which could never be read', () => {
    expect(() => client.Farm.Barn.LengthOf(Readable.from([Buffer.from('abc')]))).toThrow('no Node stream');
  });
});

describe('synchronous C++ objects', () => {
  const client = useSyncClient('shelf', () => ({ headers: [fixture('cpp/shelf.h')], language: 'c++' }));

  test('have fields and variables that are read and assigned', () => {
    using shelf = client.Shelf.new();
    shelf.width = 80;
    client.$with({}).shelves = 2;
    expect([shelf.width, shelf.area(), client.shelves]).toEqual([80, 2400, 2]);
  });

  test('work with for…of', () => {
    using shelf = client.Shelf.new();
    for (const book of [3, 1, 2]) shelf.add(book);
    expect([...shelf]).toEqual([3, 1, 2]);
  });

  test('reach memory at once', () => {
    using numbers = client.$alloc('int32_t', 3);
    numbers.$write([1, 2, 3]);
    numbers.$at(1).$set(20);
    expect([...numbers.$read()]).toEqual([1, 20, 3]);

    using size = client.$alloc('Size');
    size.height = 4;
    expect([size.height, size.$field('height').$get(), size.$get()]).toEqual([4, 4, { height: 4, depth: 0 }]);
    expect(thrownBy(() => Object.assign(size, { depth: undefined }))).toMatchObject({ code: 'invalid_argument' });
  });
});

describe('ClosedXML, synchronously', () => {
  const client = useSyncClient('closedxml', () => ({ nuget: 'ClosedXML@0.105.1' }));

  test('reads as it does in C#', () => {
    using workbook = client.ClosedXML.Excel.XLWorkbook.new();
    const sheet = workbook.Worksheets.Add('Sample Sheet');
    for (let row = 1; row <= 100; row++) sheet.Cell(row, 1).Value = row;
    sheet.Cell('B1').FormulaA1 = 'SUM(A1:A100)';
    expect(sheet.Cell('B1').GetDouble()).toBe(5050);
    expect([...sheet.CellsUsed()].length).toBe(101);
  });
});

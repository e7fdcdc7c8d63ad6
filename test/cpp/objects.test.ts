import { ref } from 'outrigger';
import { beforeAll, describe, expect, test } from 'vitest';
import { collectGarbage, typeCheck, until, useClient } from '../harness/index.js';
import { bindHeader, compileObjects } from './bind-header.js';

let binding: Awaited<ReturnType<typeof bindHeader>>;
beforeAll(async () => {
  const functions = {
    'zoo::Pen::breed': { returns: 'owned' },
    'zoo::Cage::build': { returns: 'owned' },
    'zoo::Pen::evict': { params: { animal: 'consumed' } },
  };
  const handles = { 'zoo::Cage': { release: 'zoo::Cage::scrap' } };
  binding = await bindHeader('objects', { library: await compileObjects(), functions, handles });
});
const client = useClient(() => binding);
const disposed = { code: 'disposed' };

describe('classes', () => {
  test('every declaration is bound', () => {
    expect(binding.report.skipped).toEqual([]);
  });

  test('constructors, methods and static methods run, and the destructor runs once', async () => {
    const { Animal, live } = client.zoo;
    const bird = await Animal.new('bird', 2);
    expect([await bird.name(), await bird.legs, await Animal.kingdom(), await live()]).toEqual([
      'bird',
      2,
      'Animalia',
      1,
    ]);
    await bird.$dispose();
    await bird.$dispose();
    expect(await live()).toBe(0);
    await expect(bird.name()).rejects.toMatchObject(disposed);
  });

  test('fields of every kind are read and written', async () => {
    await using cat = await client.zoo.Animal.new('cat');
    const { Diet } = client.zoo;
    await cat.$set({ legs: 3, diet: Diet.meat, tag: 'old', weights: [3, 4], tricks: ['sit'] });
    const weights = Float64Array.of(3, 4);
    expect(await cat.$get()).toEqual({ legs: 3, diet: 200, id: 7, tag: 'old', weights, tricks: ['sit'] });
    await expect(cat.$set({ id: 8 })).rejects.toMatchObject({ code: 'invalid_argument' });
    await expect(cat.$set({ tag: 'too long' })).rejects.toThrow(/does not fit/);
    await expect(cat.$set({ weights: [1] })).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('static fields and globals are properties, and constants need no call', async () => {
    const { zoo } = client;
    await zoo.Animal.$set({ born: (await zoo.Animal.born) + 1 });
    expect([await zoo.Animal.born, await zoo.visitors]).toEqual([6, 3]);
    expect([zoo.max_legs, zoo.motto, zoo.Animal.eyes, zoo.large, zoo.Size.large]).toEqual([
      750,
      'do not feed',
      2,
      1,
      1,
    ]);
    expect(zoo.plants).toBeUndefined();
  });

  test('an object that is returned as its base has all its members, and converts to each base', async () => {
    await using duck = await client.zoo.hatch();
    await duck.dive(5);
    expect([await duck.eggs(), await duck.sound(), await duck.name()]).toEqual([12, 'quack', 'duck']);
    expect(await client.zoo.depth_of(duck)).toBe(5);
  });

  test('a virtual base is shared', async () => {
    await using puffin = await client.zoo.Puffin.new();
    await puffin.dive(9);
    expect(await client.zoo.depth_of(puffin)).toBe(9);
  });

  test('an object of the wrong class, or null for a reference, is refused', async () => {
    await using cat = await client.zoo.Animal.new('cat');
    await expect(client.zoo.depth_of(cat)).rejects.toMatchObject({ code: 'invalid_argument' });
    await expect(client.zoo.depth_of(null)).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('a struct of numbers is a plain object with the defaults of C++, and `new` gives it its methods', async () => {
    const { mirror, same, shift, Point } = client.zoo.map;
    expect(await mirror({ x: 5 })).toEqual({ x: 2, y: 5 });
    expect(await same({ y: 7 })).toEqual({ x: 1, y: 7, size: 1 });
    expect(await client.zoo.map.area({ size: { width: 2, height: 3 } })).toBe(6);
    const point = ref({ x: 1, y: 1 });
    await shift(point);
    expect(await Point.new(point.value).sum()).toBe(12);
  });

  test('a class with begin() and end() is iterable', async () => {
    await using herd = await client.zoo.Herd.new();
    const names = [];
    for await (const name of herd) names.push(name);
    expect(names).toEqual(['ann', 'bo', 'cy']);
  });
});

test('an object keeps the copy of memory that its constructor or a setter was given', async () => {
  const { Window } = client.zoo;
  const filled = (byte: number) => new Uint8Array(64).fill(byte);
  const windows = [await Window.new(64, filled(1)), await Window.new(filled(2)), await Window.new(filled(0))];
  await windows[2].setData(filled(3));
  await Window.new(filled(9)).last();
  expect(await Promise.all(windows.map((window) => window.last()))).toEqual([1, 2, 3]);
});

describe('overloads', () => {
  test('the most exact one runs, and any can be named', async () => {
    const { zoo } = client;
    const kinds = [zoo.kind(1), zoo.kind(1n), zoo.kind(1.5), zoo.kind('1'), zoo['kind(long)'](1)];
    expect(await Promise.all(kinds)).toEqual(['int', 'long', 'double', 'string', 'long']);
  });

  test("a handle picks its own class's, whatever conversions they take", async () => {
    const { Celsius, file, Kelvin, Memo, Note, scale } = client.zoo;
    expect(await Promise.all([file(Memo.new('a')), file(Note.new()), file('a')])).toEqual(['Memo', 'Note', 'Memo']);
    expect(await Promise.all([scale(Celsius.new(1)), scale(Kelvin.new(1))])).toEqual(['Celsius', 'Kelvin']);
  });

  test('a handle converts as a variable would, through the constructor that may change it', async () => {
    expect(await client.zoo.can_write(client.zoo.Memo.new('a'))).toBe(true);
  });

  test('default arguments may be left out', async () => {
    const { greet } = client.zoo;
    expect([await greet(), await greet('a'), await greet('b', 2)]).toEqual([
      'hello world;',
      'hello a;',
      'hello b;hello b;',
    ]);
  });

  test('operators and conversions are methods', async () => {
    await using money = await client.zoo.Money.new(731);
    expect(await money['operator-'](client.zoo.Money.new(31)).cents()).toBe(700);
    expect(await money['operator-']().cents()).toBe(-731);
    expect([await money['operator[]'](1), await money['operator bool']()]).toEqual([3, true]);
    expect([await money['operator=='](731), await client.zoo['operator=='](money, 2)]).toEqual([true, false]);
  });

  test('what operator[] refers to can be assigned', async () => {
    await using scale = await client.zoo.Scale.new();
    await scale['operator[]='](1, 2.5);
    expect(await scale['operator[]'](1)).toBe(2.5);
  });

  test("a string converts to the library's own view of one, which may keep pointing to it", async () => {
    expect(await client.zoo.shout('hey')).toBe('hey!');
    const text = 'long enough to be on the heap '.repeat(3);
    await using label = await client.zoo.Label.new(text);
    expect(await client.zoo.shout(label)).toBe(`${text}!`);
    expect(await client.zoo.label_for(text).text()).toBe(text);
  });

  test('a variadic function takes further arguments', async () => {
    expect(await client.zoo.add_up(3, 10, 20, 30)).toBe(60);
  });
});

describe('ownership', () => {
  const liveAfterCollection = async () => {
    await collectGarbage();
    return client.zoo.live();
  };
  const untilNoneLive = () => until(async () => (await liveAfterCollection()) === 0);

  test('an object that is returned by value is an owned copy', async () => {
    await using cat = await client.zoo.Animal.new('cat');
    const copy = await client.zoo.clone(cat);
    expect([await cat.legs, await copy.legs, await client.zoo.live()]).toEqual([4, 5, 2]);
    await copy.$dispose();
    expect(await client.zoo.live()).toBe(1);
  });

  test('the same child is the same object, and disposing it destroys nothing', async () => {
    await using pen = await client.zoo.Pen.new();
    const mascot = await pen.mascot();
    expect(await pen.mascot()).toBe(mascot);
    await mascot.$dispose();
    await mascot.$dispose();
    expect([await client.zoo.live(), await pen.mascot().name(), await pen.first()]).toEqual([1, 'mascot', null]);
  });

  test('a borrowed object keeps its owner from being collected', async () => {
    let mascot = await client.zoo.Pen.new().mascot();
    expect([await liveAfterCollection(), await mascot.name()]).toEqual([1, 'mascot']);
    mascot = undefined;
    await untilNoneLive();
  });

  test('a borrowed object rejects once its owner is disposed', async () => {
    const pen = await client.zoo.Pen.new();
    const mascot = await pen.mascot();
    await pen.$dispose();
    await expect(mascot.name()).rejects.toMatchObject(disposed);
    expect(await client.zoo.live()).toBe(0);
  });

  test('a unique_ptr changes hands in both directions', async () => {
    await using pen = await client.zoo.Pen.new();
    const duck = await client.zoo.Duck.new();
    expect(await pen.add(duck)).toBe(pen);
    await expect(duck.eggs()).rejects.toMatchObject(disposed);
    const back = await pen.remove();
    expect([await back.eggs(), await client.zoo.live()]).toEqual([12, 2]);
    await back.$dispose();
    expect(await client.zoo.live()).toBe(1);
  });

  test('an object that cannot be copied is moved into a parameter', async () => {
    await using pen = await client.zoo.Pen.new();
    await pen.add(client.zoo.Duck.new());
    expect([await client.zoo.is_empty(pen), await pen.first()]).toEqual([false, null]);
  });

  test('a hint says that a method deletes its argument, whose handle then ends', async () => {
    await using pen = await client.zoo.Pen.new();
    const duck = await pen.add(client.zoo.Duck.new()).first();
    await pen.evict(duck);
    await expect(duck.eggs()).rejects.toMatchObject(disposed);
    expect(await client.zoo.live()).toBe(1);
  });

  test('a hint may name a virtual method as what releases an object', async () => {
    const cage = await client.zoo.Cage.build();
    expect(await client.zoo.live()).toBe(1);
    await cage.$dispose();
    expect(await client.zoo.live()).toBe(0);
  });

  test('a borrowed object cannot be given away', async () => {
    await using pen = await client.zoo.Pen.new();
    await expect(pen.add(pen.mascot())).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test.each([
    ['the library', () => client.zoo.cook(250)],
    ['a constructor', () => client.zoo.Food.new(250)],
  ])('an object that %s made lives until its last shared_ptr goes', async (_, make) => {
    await using larder = await client.zoo.Larder.new();
    const food = await make();
    await larder.store(food);
    expect(await larder.fetch()).toBe(food);
    expect(await larder.owners()).toBe(2n);
    await food.$dispose();
    expect([await larder.owners(), await larder.fetch().grams, await client.zoo.live()]).toEqual([1n, 250, 1]);
    await larder.store(null);
    await untilNoneLive();
  });

  test('a new object can call shared_from_this()', async () => {
    expect(await client.zoo.Ticket.new().owners()).toBe(2n);
  });

  test('an object keeps alive what its constructor or a setter was given', async () => {
    const { Keeper, Animal } = client.zoo;
    const keeper = await Keeper.new(await Animal.new('lion'));
    expect([await liveAfterCollection(), await keeper.report()]).toEqual([1, 'keeping lion']);
    const tiger = await Animal.new('tiger');
    await keeper.setAnimal(tiger);
    await tiger.$dispose();
    expect(await keeper.report()).toBe('keeping tiger');
    await keeper.$dispose();
    await untilNoneLive();
  });

  test.each(['breed', 'sell'])('a hint, or the comment of the header, makes the result of %s() owned', async (name) => {
    await using pen = await client.zoo.Pen.new();
    const young = await pen[name]();
    expect(await client.zoo.live()).toBe(2);
    await young.$dispose();
    expect(await client.zoo.live()).toBe(1);
  });

  test("what a class's factory gives through a pointer is owned", async () => {
    const pen = ref();
    expect(await client.zoo.Pen.open(2, pen)).toBe(true);
    expect(await client.zoo.live()).toBe(3);
    await pen.value.$dispose();
    expect(await client.zoo.live()).toBe(0);
  });
});

test('classes are typed, and no native pointer shows', async () => {
  const source = `
    import { launch, type zoo } from 'BINDING';
    const { zoo: z } = await launch();
    const duck: zoo.Animal & zoo.Swimmer = await z.Duck.new();
    const report: string = await z.Keeper.new(duck).report();
    const first: zoo.Animal | null = await z.Pen.new().add(duck).first();
    const cents: number = await z.Money.new(1)['operator-'](2).cents();
    const point: { x: number; y: number } = await z.map.mirror({ x: 1 });
    await duck.$set({ diet: z.Diet.meat, tricks: ['swim'] });
    await z.Larder.new().store(z.cook(1));
    await z.shout(await z.greet());
    for await (const name of await z.Herd.new()) name satisfies string;
    // @ts-expect-error: a keeper takes an animal
    await z.Keeper.new(await z.Food.new(1));
    // @ts-expect-error: the field is const
    await duck.$set({ id: 1 });
    // @ts-expect-error: the constructor is explicit
    await z.clone('cat');`;
  expect(await typeCheck(binding.directory, source)).toBe('');
});

import { ref } from 'outrigger';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, compileLibrary, fixture, typeCheck, useClient } from '../harness/index.js';

let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  const on = (channel: number) => ({
    subscribe: 'device_listen',
    unsubscribe: 'device_forget',
    params: { channel: { constant: channel } },
  });
  binding = await bindFixture('hinted', {
    headers: [fixture('hints/hinted.h')],
    library: await compileLibrary('hinted', [fixture('hints/hinted.c')]),
    handles: { DEVICE: { release: 'device_close' }, SOCKET: {} },
    events: { heat: on(1), noise: on(2) },
    macros: {
      CLAMP: { params: ['double x', 'double low', 'double high'], returns: 'double' },
      GREET: { params: ['const char *name'], returns: 'char *' },
    },
    functions: {
      GREET: { returns: { free: 'release' } },
      letters: { returns: { terminated: true, free: 'free' } },
      ramp: { returns: { length: 'count', free: 'release' } },
      fill: { params: { samples: { out: true, length: 'capacity', used: 'return' } } },
      squares: { params: { values: 'out' } },
      find: { returns: 'value' },
      roster_load: { params: { list: { out: true, free: 'roster_clear' } }, check: [0] },
      sum: { variadic: ['short', 'int'], params: { count: { constant: 2 } } },
      mean: { variadic: { mean3: ['float', 'double', 'double'] } },
      feed: {
        params: { user: 'userData', write: { scope: 'call', params: { data: { length: 'count', times: 'size' } } } },
      },
    },
    structs: { roster: { fields: { names: { length: 'count' }, digest: 'bytes' } } },
    variables: { motto: 'text', counter: 'pointer' },
  });
});
const lib = useClient(() => binding);

test('typedefs of void* become types that cannot be mixed up, and only a new one is released', async () => {
  const device = await lib.device_open();
  await (await lib.device_get_default()).$dispose();
  expect(await lib.live()).toBe(1);
  expect(await lib.device_close(await lib.socket_open()).catch(({ code }) => code)).toBe('invalid_argument');
  await device.$dispose();
  expect(await lib.live()).toBe(0);
});

test('events are picked by a constant, and removed by their token', async () => {
  await using device = await lib.device_open();
  const [heat, noise] = [await device.heat.subscribe(), await device.noise.subscribe()];
  await lib.device_raise(device, 1, 30);
  await lib.device_raise(device, 2, 80);
  for (const [subscription, level, left] of [
    [heat, 30, 1],
    [noise, 80, 0],
  ]) {
    await subscription.close();
    const items = [];
    for await (const item of subscription) items.push(item);
    expect(items).toEqual([[level]]);
    expect(await lib.listeners()).toBe(left);
  }
});

test('macros and inline functions are called, and take hints', async () => {
  expect(await lib.CLAMP(7.5, 0, 2.5)).toBe(2.5);
  expect(await lib.area(3, 4)).toBe(12);
  expect(await lib.GREET('Jürgen')).toBe('hello Jürgen');
  expect(await lib.live()).toBe(0);
});

test('results are copied by their terminator, by a parameter, or as one value', async () => {
  expect(await lib.letters('abc')).toEqual(['a', 'b', 'c']);
  expect(await lib.ramp(3)).toEqual(Float64Array.of(0, 0.5, 1));
  expect([await lib.find(42), await lib.find(1)]).toEqual([42, null]);
  expect(await lib.live()).toBe(0);
});

test('an out buffer is cut to what was used, or has its declared size', async () => {
  expect(await lib.fill(6)).toEqual({ result: 3, samples: Int16Array.of(0, -1, -2) });
  expect(await lib.squares()).toEqual({ values: Int32Array.of(0, 1, 4, 9) });
});

test('a variadic function takes the hinted types', async () => {
  expect(await lib.sum(-3, 10)).toBe(7);
  expect(await lib.mean3(3, 1, 2, 6)).toBe(3);
});

test('a callback gets size × count bytes, and no user data', async () => {
  let received: unknown[];
  const taken = await lib.feed((data, ...rest) => {
    received = [[...data], ...rest];
    return data.length;
  });
  expect({ taken, received }).toEqual({ taken: 6n, received: [[1, 0, 2, 0, 3, 0], 2n, 3n] });
});

test('a returned function takes what any function does', async () => {
  const [scale, value] = [await lib.scaler(), ref(4)];
  await scale(value, 3);
  expect([value.value, await scale(Int32Array.of(5), 2)]).toEqual([12, 10]);
});

test('a field is counted by another, both ways', async () => {
  const { names, digest } = await lib.roster_make();
  expect([names, [...digest]]).toEqual([
    ['Ana', 'Bo'],
    [1, 0, 2, 3],
  ]);
  expect(await lib.roster_letters({ names: ['Kai', 'Leilani'] })).toBe(10n);
});

test('what an out struct points to is read and then freed, even if the call fails', async () => {
  expect((await lib.roster_load(0)).list.names).toEqual(['Te Aurere']);
  await expect(lib.roster_load(1)).rejects.toMatchObject({ code: 'library' });
  expect(await lib.live()).toBe(0);
});

test('a pointer in a union is not followed, however deep it lies', async () => {
  expect((await lib.token_number(16)).as.number).toBe(16n);
  expect(await (await lib.token_word()).as.word.text.$text()).toBe('word');
});

test('a variable takes a hint, and an array of no declared size has that of its symbol', async () => {
  expect(await lib.motto).toBe('steady');
  expect(await lib.primes).toEqual(Int16Array.of(2, 3, 5));
});

test("a variable's address is a handle", async () => {
  await (await lib.counter).$set(5);
  expect(await lib.counted()).toBe(5);
});

test('input that is set on an object outlasts the call', async () => {
  const reader = await lib.shared_reader;
  await lib.reader_set_input(reader, Uint8Array.of(11, 22));
  await lib.roster_letters({ names: ['other calls reuse the memory of temporaries'] });
  expect([await lib.reader_next(reader), await lib.reader_next(reader)]).toEqual([11, 22]);
});

test('text is as long as a parameter says, or ends at its zero if that is null', async () => {
  expect([await lib.lookup(3, ref()), await lib.lookup(3, null)]).toEqual(['one', 'one two']);
});

test('an array type is allocated as its elements', async () => {
  await using key = await lib.$alloc('key');
  await lib.key_fill(key);
  expect([...(await key.$read())]).toEqual([7, 7, 7, 7]);
});

test('the typings follow the hints', async () => {
  const source = `
    import { launch } from 'BINDING';
    const lib = await launch();
    const samples: Int16Array = (await lib.fill(6)).samples;
    const words: (string | null)[] | null = await lib.letters('abc');
    await lib.device_close(await lib.socket_open());`;
  expect((await typeCheck(binding.directory, source)).match(/check.mts\(\d+/g)).toEqual(['check.mts(6']);
});

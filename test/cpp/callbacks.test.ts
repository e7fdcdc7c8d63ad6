import { beforeAll, describe, expect, test } from 'vitest';
import { collectGarbage, typeCheck, useClient } from '../harness/index.js';
import { bindHeader } from './bind-header.js';

let binding: Awaited<ReturnType<typeof bindHeader>>;
beforeAll(async () => {
  binding = await bindHeader('callbacks');
});
const client = useClient(() => binding);

describe('functions', () => {
  test('std::function and boost::function take a function, an async one, or null', async () => {
    const { apply, apply_boost } = client.calls;
    expect([await apply((n) => n / 2), await apply(async (n) => n + 1), await apply(null)]).toEqual([5, 11, -1]);
    expect(await apply_boost((text) => text.toUpperCase())).toBe('BOOST');
  });

  test('so does a function pointer', async () => {
    expect(await client.calls.apply_pointer((n) => n * 3)).toBe(30);
    client.$leaves({ callbacks: 1 });
  });

  test('an object literal may hold one', async () => {
    expect(await client.calls.scaled({ scale: (n) => n * 2 })).toBe(6);
  });

  test('a function can change what it is given by reference', async () => {
    const edit = (text) => {
      text.value += ' two';
    };
    expect(await client.calls.edited(edit)).toBe('draft two');
  });

  test('a function that the library returns can be called', async () => {
    expect(await client.calls.adder(3)['operator()'](4)).toBe(7);
  });

  test('one that the library stores lives until it lets go, and may run on any thread', async () => {
    const sensor = await client.calls.Sensor.new();
    await sensor.defer(() => 42);
    await collectGarbage();
    expect(await sensor.run_on_thread()).toBe(42);
    await sensor.$dispose();
    expect(await client.$stats()).toMatchObject({ callbacks: 0 });
  });

  test("one that throws on the library's own thread answers zero there, and the host lives", async () => {
    await using sensor = await client.calls.Sensor.new();
    await sensor.defer(() => Promise.reject(new Error('no answer')));
    await expect(sensor.run_on_thread()).rejects.toThrow('no answer');
    expect(await sensor.read(1)).toBe(false);
  });

  test('a function that throws unwinds the library, and the call rejects with that error', async () => {
    const error = new Error('no answer');
    const fail = () => Promise.reject(error);
    await expect(client.calls.apply(fail)).rejects.toBe(error);
    await expect(client.calls.caught(fail)).rejects.toBe(error);
    expect(await client.calls.last_caught).toContain('no answer');
  });
});

describe('function members', () => {
  test('one is subscribed to, and is empty again when the last subscriber leaves', async () => {
    await using sensor = await client.calls.Sensor.new();
    const readings = await sensor.on_reading.subscribe();
    for (const value of [1.5, 2.5]) await sensor.read(value);
    await readings.close();
    const seen = [];
    for await (const item of readings) seen.push(item);
    expect(seen).toEqual([[1.5], [2.5]]);
    expect(await sensor.read(3)).toBe(false);
  });

  test("an item has copies of the library's temporaries, each as what it really is", async () => {
    await using building = await client.calls.Building.new();
    const alarms = await building.on_alarm.subscribe();
    await building.burn();
    await alarms.close();
    const seen = [];
    for await (const [alarm, bytes] of alarms) seen.push([await alarm.$get(), [...bytes]]);
    expect(seen).toEqual([[{ why: 'smoke', floor: 3 }, [1, 2]]]);
  });

  test('a handler answers the library', async () => {
    await using sensor = await client.calls.Sensor.new();
    await using _ = await sensor.on_question.on((question) => question === 'ready?');
    expect([await sensor.ask('ready?'), await sensor.ask('done?')]).toEqual([true, false]);
  });

  test('one can be assigned', async () => {
    await using sensor = await client.calls.Sensor.new();
    await sensor.$set({ on_question: () => true });
    expect(await sensor.ask('')).toBe(true);
  });

  test('so can a function pointer, which lives as long as the client', async () => {
    await using sensor = await client.calls.Sensor.new();
    await sensor.$set({ calibrate: (n) => n + 1 });
    await collectGarbage();
    expect(await sensor.calibrated()).toBe(11);
    client.$leaves({ callbacks: 1 });
  });
});

describe('implementations', () => {
  test('a plain object implements an abstract class, and the library keeps it', async () => {
    await using radio = await client.calls.Radio.new();
    await radio.tune({ heard: async (message, numbers) => (await message.text()).length + numbers[2] });
    await collectGarbage();
    expect([await radio.broadcast(), await radio.who()]).toEqual([7, 'anonymous.']);
  });

  test('it may override any virtual method, a protected one too', async () => {
    await using radio = await client.calls.Radio.new();
    await radio.tune({ heard: () => 0, name: () => 'ann', suffix: () => '!' });
    expect(await radio.who()).toBe('ann!');
  });

  test('a pointer and its length are one argument', async () => {
    const written = [];
    await client.calls.Building.report({ write: (...args) => void written.push(args) });
    expect(written).toEqual([['all clear']]);
  });

  test('one that lacks a pure virtual method is refused', async () => {
    await using radio = await client.calls.Radio.new();
    const expected = { code: 'invalid_argument', message: expect.stringContaining('heard') };
    await expect(radio.tune({ name: () => 'ann' })).rejects.toMatchObject(expected);
  });

  test('an object that it is lent ends with the call', async () => {
    await using radio = await client.calls.Radio.new();
    const lent = [];
    await radio.tune({ heard: (message) => lent.push(message) });
    await radio.broadcast();
    await expect(lent[0].text()).rejects.toMatchObject({ code: 'disposed' });
  });

  test('unique_ptr and shared_ptr own one until the library lets go', async () => {
    await using queue = await client.calls.Queue.new();
    await queue.take({ run: () => 1 });
    await queue.share({ run: () => 20 });
    await collectGarbage();
    expect(await queue.drain()).toBe(21);
  });

  test('a noexcept method that throws answers zero, and the host lives', async () => {
    await using queue = await client.calls.Queue.new();
    await queue.take({ run: () => Promise.reject(new Error('failed job')) });
    await expect(queue.drain()).rejects.toThrow('failed job');
    expect(await queue.drain()).toBe(0);
  });
});

test('functions, events and implementations are typed', async () => {
  const source = `
    import { launch } from 'BINDING';
    const { calls } = await launch();
    await calls.apply_boost(async (text) => text.toUpperCase());
    const sensor = await calls.Sensor.new();
    for await (const [value] of await sensor.on_reading.subscribe()) value satisfies number;
    await calls.Radio.new().tune({ heard: async (message, numbers) => (await message.text()).length + numbers.length });
    // @ts-expect-error: the answer is a number
    await calls.apply(() => 'ten');
    // @ts-expect-error: heard is pure virtual
    await calls.Radio.new().tune({ name: () => 'ann' });`;
  expect(await typeCheck(binding.directory, source)).toBe('');
});

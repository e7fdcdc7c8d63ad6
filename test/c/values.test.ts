import { constants } from 'node:os';
import { ref } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { useClient } from '../harness/index.js';
import { useFixture } from './use-fixture.js';

const binding = useFixture('values', {
  handles: { packet: { release: 'packet_free' } },
  structs: { packet: { fields: { samples: { length: 'count' } } } },
  functions: {
    move_north: { params: { places: { as: 'array', length: 'count' } } },
    compass_points: { returns: 'terminated' },
    server_name: { params: { name: { out: true, length: 256 } } },
    describe: { params: { text: { out: true, length: 'size' } } },
    format: { params: { text: { out: true, length: 'size' } } },
    corner: { params: { x: 'out', y: 'out' } },
    packet_squares: { returns: 'owned' },
    latin1_bytes: { returns: { as: 'bytes', terminated: true } },
    fail_with: { errno: true },
    open_missing: { errno: true, check: 'non-negative' },
    apply: { params: { chosen: { scope: 'call' } } },
  },
});
const lib = useClient(() => binding);
const refused = { code: 'invalid_argument' };

describe('structs', () => {
  test('every field of a nested struct is right, both ways', async () => {
    const to = { latitude: -17.5, longitude: 149.25 };
    const parcel = { sender: 'Jürgen', label: 'fragile', to, by: binding.RAIL, grams: 2n ** 64n - 1n };
    expect(await lib.post(parcel)).toEqual({ accepted: true, echo: parcel, sender_bytes: 7 });
  });

  test('omitted fields are zero', async () => {
    const echo = { sender: null, label: '', to: { latitude: 0, longitude: 0 }, by: 40, grams: 0n };
    expect(await lib.post({ by: binding.SEA })).toEqual({ accepted: false, echo, sender_bytes: -1 });
  });

  test('text fills an array field to its last byte, and more is refused', async () => {
    expect((await lib.post({ label: '12345678', to: { latitude: 0.1 } })).echo.label).toBe('12345678');
    await expect(lib.post({ label: '123456789' })).rejects.toMatchObject({
      ...refused,
      message: expect.stringContaining('label'),
    });
  });

  test('an array of structs goes in, and comes back changed', async () => {
    const places = [{ latitude: 1 }, { latitude: 2.5, longitude: 9 }];
    expect(await lib.total_latitude(places)).toBe(3.5);
    await lib.move_north(places, 10);
    expect(places).toEqual([
      { latitude: 11, longitude: 0 },
      { latitude: 12.5, longitude: 9 },
    ]);
  });

  test('a variable-length array sets its length field on the way in', async () => {
    expect(await lib.packet_sum({ samples: [1, 2, 3, 400] })).toBe(406);
    const packet = ref({ kind: 2, samples: Int16Array.of(5, -6, 7) });
    await lib.packet_negate(packet);
    expect(packet.value).toEqual({ kind: 2, count: 3, samples: Int16Array.of(-5, 6, -7) });
  });

  test('a variable-length array is sized by its length field on the way out', async () => {
    await using packet = await lib.packet_squares(5);
    expect(await packet.$get()).toEqual({ kind: 7, count: 5, samples: Int16Array.of(0, 1, 4, 9, 16) });
  });
});

describe('what the library writes', () => {
  test('a name in a buffer of 256 bytes comes back as text', async () => {
    expect(await lib.server_name()).toEqual({ name: 'harbour' });
  });

  test('a buffer has the capacity that the caller asks for', async () => {
    expect(await lib.describe(7)).toEqual({ result: 18, text: 'a long' });
    expect(await lib.describe(0)).toEqual({ result: 18, text: '' });
  });

  test('a long comes back in a ref, and two doubles by name', async () => {
    const port = ref(8079n);
    await lib.next_port(port);
    expect(port.value).toBe(8080n);
    expect(await lib.corner()).toEqual({ x: 1.5, y: -2.25 });
  });

  test('a plug-in with one entry point initialises, calculates and cleans up', async () => {
    const [status, out] = [ref(-1), new Float64Array(2)];
    await lib.plug_in(binding.INITIALISE, status, null, null);
    expect(status.value).toBe(0);
    await lib.plug_in(binding.CALCULATE, status, Float64Array.of(3, 4), out);
    await lib.plug_in(binding.CALCULATE, status, [0.5, 5], out);
    expect([...out]).toEqual([2.5, 14.5]);
    await lib.plug_in(binding.CLEAN_UP, status, null, null);
    await lib.plug_in(binding.CALCULATE, status, [1, 1], out);
    expect(status.value).toBe(1);
  });
});

describe('text', () => {
  const sample = 'Jürgen 日本 😀';

  test.each(['echo_narrow', 'echo_wide', 'echo_utf16'])('%s gives back any text, and null', async (echo) => {
    for (const text of [sample, '', null, sample.repeat(50_000)]) expect((await lib[echo](text)) === text).toBe(true);
    await expect(lib[echo]('cut\0short')).rejects.toMatchObject(refused);
  });

  test('wide text is in the code units of its type', async () => {
    expect(await lib.count_wide(sample)).toBe(BigInt([...sample].length));
    expect(await lib.count_utf16(sample)).toBe(BigInt(sample.length));
  });

  test('bytes that are not UTF-8 are reachable as bytes, and survive as text', async () => {
    const latin1 = Buffer.from('Jürgen', 'latin1');
    expect(Buffer.from(await lib.latin1_bytes())).toEqual(latin1);
    expect(await lib.latin1_text()).toBe('J\udcfcrgen');
    expect(await lib.echo_narrow(latin1)).toBe('J\udcfcrgen');
  });

  test("the library's encoding is the environment's", async () => {
    await using utf8 = await binding.launch({ env: { LC_ALL: 'C.UTF-8' } });
    expect(await utf8.count_in_locale('Büro')).toBe(4n);
  });

  test('arrays of strings go both ways', async () => {
    expect(await lib.compass_points()).toEqual(['north', 'east', 'south', 'west']);
    expect(await lib.total_length(['one', '', 'three'])).toBe(8n);
  });
});

describe('errno', () => {
  test('each of many queued calls gets its own', async () => {
    const numbers = Array.from({ length: 300 }, (_, index) => index % 7);
    const results = await Promise.all(numbers.map((number) => lib.fail_with(number)));
    expect(results).toEqual(numbers.map((errno) => ({ result: -1, errno })));
  });

  test('a failed check carries it', async () => {
    await expect(lib.open_missing()).rejects.toMatchObject({
      code: 'library',
      status: -1,
      errno: constants.errno.ENOENT,
    });
  });
});

describe('functions and variables', () => {
  test('variadic arguments go by their kind', async () => {
    const { text } = await lib.format(64, '%d %s %.2f %lld %d %d %d', -7, 'x', 2.5, 2n ** 40n, 1, 2, 3);
    expect(text).toBe('-7 x 2.50 1099511627776 1 2 3');
  });

  test("the library's function can be called, and handed back", async () => {
    const subtract = await lib.operation_named('subtract');
    expect(await subtract(7, 2)).toBe(5);
    expect(await lib.apply(subtract, 2, 7)).toBe(-5);
    expect(await lib.operation_named('none')).toBeNull();
  });

  test('a function is one pointer to declarations that only name its parameters differently', async () => {
    const listener = () => {};
    await lib.set_listener(listener);
    expect([await lib.is_listener(listener), await lib.is_listener(() => {})]).toEqual([true, false]);
    lib.$leaves({ callbacks: 2 });
  });

  test('variables are read and written, and text stays valid in one', async () => {
    expect(await Promise.all([lib.verbosity, lib.version, lib.greeting])).toEqual([3, '1.2.3', 'hello']);
    await lib.$set({ verbosity: 9, greeting: 'good morning' });
    await lib.echo_narrow('another text');
    expect(await Promise.all([lib.verbosity, lib.greeting_length()])).toEqual([9, 12n]);
  });
});

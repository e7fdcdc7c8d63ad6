import fc from 'fast-check';
import { OutriggerError, ref } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { useClient } from '../harness/index.js';

const seeded = { seed: 20261221, numRuns: 100 };

describe.each(hosts)('values on the $name host', (host) => {
  const binding = useBinding(host);
  const client = useClient(() => binding);
  const api = () => host.api(client);

  test('integers keep their value up to the ends of their range, and are refused beyond', async () => {
    const ranges = {
      EchoInt8: [-128, 127],
      EchoUInt8: [0, 255],
      EchoInt16: [-32768, 32767],
      EchoUInt16: [0, 65535],
      EchoInt32: [-2147483648, 2147483647],
      EchoUInt32: [0, 4294967295],
      EchoInt64: [-9223372036854775808n, 9223372036854775807n],
      EchoUInt64: [0n, 18446744073709551615n],
    };
    for (const [name, [low, high]] of Object.entries(ranges)) {
      expect([await api()[name](low), await api()[name](high)]).toEqual([low, high]);
      const one = typeof low === 'bigint' ? 1n : 1;
      for (const beyond of [low - one, high + one]) {
        const error = await api()
          [name](beyond)
          .catch((thrown) => thrown);
        expect(error).toBeInstanceOf(OutriggerError);
        expect(error).toMatchObject({ code: 'invalid_argument', parameter: 'value' });
        expect(error.message).toContain(name);
        expect(error.message).toContain(String(high));
      }
    }
  });

  test('a 64-bit parameter takes a safe integer, and its result is a bigint all the same', async () => {
    expect(await api().EchoInt64(-5)).toBe(-5n);
    expect(await api().EchoUInt64(Number.MAX_SAFE_INTEGER)).toBe(9007199254740991n);
    await expect(api().EchoInt64(2 ** 53)).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('any 64-bit integer and any double comes back as it went', async () => {
    const numbers = fc.tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 2n ** 64n - 1n), fc.double());
    await fc.assert(
      fc.asyncProperty(numbers, async ([signed, unsigned, real]) => {
        const echoes = await Promise.all([api().EchoInt64(signed), api().EchoUInt64(unsigned), api().EchoDouble(real)]);
        expect(echoes).toEqual([signed, unsigned, real]);
      }),
      { ...seeded, examples: [-0, Number.NaN, Number.NEGATIVE_INFINITY].map((real) => [[0n, 0n, real]]) },
    );
  });

  test('a float is as near as a float gets, and one too large for it is refused', async () => {
    expect(await api().EchoFloat(0.1)).toBe(Math.fround(0.1));
    await expect(api().EchoFloat(1e39)).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('a value of another kind is refused, and the client goes on', async () => {
    for (const args of [[1.5, 1], [Number.NaN, 1], ['1', 1], [null, 1], [{}, 1], [1], [1, 2, 3]]) {
      await expect(api().Add(...args)).rejects.toMatchObject({ code: 'invalid_argument' });
    }
    await expect(api().EchoBool(1)).rejects.toMatchObject({ code: 'invalid_argument' });
    expect([await api().EchoBool(true), await api().EchoBool(false)]).toEqual([true, false]);
  });

  test('any text comes back as it went, and the library sees its UTF-8 length', async () => {
    const text = fc.string({ unit: 'binary' }).filter((value) => !value.includes('\0'));
    await fc.assert(
      fc.asyncProperty(text, async (value) => {
        expect(await api().EchoText(value)).toBe(value);
        expect(await api().Utf8Length(value)).toBe(Buffer.byteLength(value));
      }),
      { ...seeded, examples: [['Jürgen 日本 😀'], [''], ['\ufeffmarked'], ['é'.repeat(400_000)]] },
    );
  });

  test('null text is null, and text that is not valid Unicode survives', async () => {
    expect(await api().EchoText(null)).toBeNull();
    expect(await api().EchoText('a\udc80b')).toBe('a\udc80b');
  });

  test('bytes go in from any view, and only those in view', async () => {
    expect(await api().SumBytes(Uint8Array.of(9, 1, 2, 3, 9).subarray(1, 4))).toBe(6);
    expect(await api().SumBytes(Buffer.alloc(0))).toBe(0);
    expect(await api().SumBytes(Buffer.alloc(3_000_001, 2))).toBe(6_000_002);
  });

  test('bytes are read when the call is made', async () => {
    const bytes = Uint8Array.of(1, 2, 3);
    const sum = api().SumBytes(bytes);
    bytes.fill(0);
    expect(await sum).toBe(6);
  });

  test.each([0, 5, 262_144, 262_145, 3_000_001])('%i bytes come back', async (count) => {
    const bytes = await api().MakeBytes(count);
    expect(bytes).toBeInstanceOf(Uint8Array);
    expect(bytes.length).toBe(count);
    expect(bytes.every((byte, index) => byte === index % 251)).toBe(true);
  });

  test("what the library writes to a typed array shows in the caller's", async () => {
    const bytes = new Uint8Array(5);
    await api().FillBytes(bytes.subarray(1), 7, 3);
    expect([...bytes]).toEqual([0, 7, 7, 7, 0]);

    const doubles = Float64Array.from({ length: 200_000 }, (_, index) => index);
    await api().ScaleDoubles(doubles, 0.5, doubles.length);
    expect(doubles.every((value, index) => value === index / 2)).toBe(true);
  });

  test('a typed array of another element type is refused', async () => {
    await expect(api().ScaleDoubles(new Int32Array(2), 2, 1)).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('a ref is read and written', async () => {
    const [count, unset, a, b] = [ref(41), ref(), ref(2n ** 62n), ref(-1n)];
    await Promise.all([api().Increment(count), api().Increment(unset), api().Swap(a, b)]);
    expect([count.value, unset.value, a.value, b.value]).toEqual([42, 1, -1n, 2n ** 62n]);
  });

  test('an out parameter leaves the signature', async () => {
    expect(await api().Divide(17, 5)).toEqual({ result: 3, remainder: 2 });
  });

  test('a plain struct is a plain object, whose omitted fields are zero', async () => {
    expect(await api().Midpoint({ X: 2, Y: 4 }, { X: 4 })).toEqual({ X: 3, Y: 2 });
    await expect(api().Midpoint({ Z: 1 }, {})).rejects.toMatchObject({ code: 'invalid_argument', parameter: 'a' });
  });

  test('calls run in the order made, on one thread', async () => {
    const calls = Array.from({ length: 2000 }, (_, n) =>
      Promise.all([api().SetState(n), api().GetState(), api().ThreadId()]),
    );
    const results = await Promise.all(calls);
    expect(results.map(([, state]) => state)).toEqual(results.map((_, n) => n));
    expect(new Set(results.map(([, , thread]) => thread)).size).toBe(1);
  });

  test("an error has the caller's own stack", async () => {
    async function theCaller() {
      await api().CounterAdd(await api().LabelGet(), 1);
    }
    expect((await theCaller().catch((error) => error)).stack).toContain('theCaller');
  });
});

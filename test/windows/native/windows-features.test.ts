import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ref } from 'outrigger';
import { beforeAll, describe, expect, test } from 'vitest';
import { bindFixture, compileDll, onWindows, useClient, windowsRuntimes } from '../../harness/index.js';

const fixture = (name: string) => join(import.meta.dirname, 'fixtures/station', name);

const forTheCall = (name: string) => ({ params: { [name]: { scope: 'call' } } });

describe.each(windowsRuntimes)('on %s', (runtime) => {
  let station: Awaited<ReturnType<typeof bindFixture>>;
  let checked: typeof station;
  beforeAll(async () => {
    const flags = ['-loleaut32', '-lole32', '-luuid'];
    const library = await compileDll('station', [fixture('station.c')], { runtime, flags });
    const options = { headers: [fixture('station.h')], library, windowsHeaders: 'built-in' };
    station = await bindFixture(`station-${runtime}`, {
      ...options,
      functions: {
        FailAroundCallback: { lastError: true, ...forTheCall('callback') },
        LengthOfAnswer: forTheCall('ask'),
        AfterTimer: { params: { ring: { scope: 'once' } } },
      },
    });
    checked = await bindFixture(`checked-${runtime}`, {
      ...options,
      encoding: 'windows-1252',
      functions: {
        FailWith: { lastError: true, check: 'non-zero' },
        OpenPort: { lastError: true, check: 'non-negative' },
        Answer: { check: 'hresult' },
      },
    });
  });

  describe('with few hints', () => {
    const lib = useClient(() => station, onWindows);

    test("the last error is the library's, after a callback and in the next call", async () => {
      expect(await lib.FailAroundCallback(5, () => {})).toEqual({ result: 0, lastError: 5 });
      await lib.FailWith(87);
      expect(await lib.LastError()).toBe(87);
    });

    test('a BSTR is a string with its own length, in each position', async () => {
      expect(await lib.Doubled('a\0😀')).toBe('a\0😀a\0😀');
      const text = ref('hi');
      for (let round = 0; round < 50; round++) await lib.Exclaim(text);
      expect(text.value).toBe(`hi${'!'.repeat(50)}`);
      expect(await lib.LengthOfAnswer((question) => `${question}\0not`)).toBe(7);
    });

    test('a GUID is a string, by value and by pointer', async () => {
      expect(await lib.NextGuid('{010203FF-0506-07FF-090A-0B0C0D0E0F10}')).toBe('01020400-0506-0800-090a-0b0c0d0e0f11');
      expect(await lib.IsDispatch('00020400-0000-0000-c000-000000000046')).toBe(1);
      await expect(lib.IsDispatch('IDispatch')).rejects.toMatchObject({ code: 'invalid_argument' });
    });

    test('bit-fields follow the packing pragma, and a layout that is in doubt is not guessed', async () => {
      expect(await lib.MakePacked(-3)).toEqual({ tag: 1, level: -3, rest: -2 });
      expect(station.report.skipped).toMatchObject([{ name: 'LevelOf', reason: expect.stringContaining('packed') }]);
    });
  });

  describe('with checks and a code page', () => {
    const lib = useClient(() => checked, onWindows);

    test("a failure has the system's message", async () => {
      await expect(lib.FailWith(2)).rejects.toMatchObject({
        code: 'library',
        lastError: 2,
        message: expect.stringMatching(/FailWith.*(not found|cannot find)/i),
      });
      expect(await lib.OpenPort(1)).not.toBeNull();
      await expect(lib.OpenPort(0)).rejects.toMatchObject({ code: 'library', lastError: 2 });
      expect(await lib.Answer(1)).toBe(1);
      await expect(lib.Answer(0x80070005 | 0)).rejects.toMatchObject({
        code: 'library',
        status: 0x80070005 | 0,
        message: expect.stringMatching(/0x80070005: Access (is )?denied/),
      });
    });

    test('narrow text is converted both ways, and never approximated', async () => {
      expect(await lib.ByteAt('a€', 1)).toBe(0x80);
      expect(await lib.Cafe()).toBe('café €');
      expect(await lib.Same('é'.repeat(300_000))).toBe('é'.repeat(300_000));
      await expect(lib.ByteAt('ā', 0)).rejects.toThrow(/code page 1252/);
    });
  });

  test('an apartment dispatches window messages between calls', async () => {
    await using lib = await station.launch({ ...onWindows, apartment: 'sta' });
    expect(await lib.IsSingleThreadedApartment()).toBe(1);
    const inner = await new Promise((resolve) => lib.AfterTimer(async () => resolve(await lib.Answer(7))));
    expect(inner).toBe(7);

    await using plain = await station.launch(onWindows);
    expect(await plain.IsSingleThreadedApartment()).toBe(0);
  });

  test.skipIf(process.platform === 'win32')('under Wine, `$pid` is the host itself, and not a launcher', async () => {
    await using lib = await station.launch(onWindows);
    expect(readFileSync(`/proc/${lib.$pid}/maps`, 'utf8')).toContain('station.dll');
  });

  test("errno and free are those of the DLL's own C runtime", async () => {
    const binding = await bindFixture(`runtime-${runtime}`, {
      headers: [fixture('runtime.h')],
      library: await compileDll('runtime', [fixture('runtime.c')], { runtime, abi: 'microsoft' }),
      functions: {
        FailWithErrno: { errno: true },
        Duplicate: { returns: { free: 'free' } },
        TakeBytes: { params: { bytes: 'consumed' } },
      },
    });
    await using lib = await binding.launch(onWindows);
    expect(await lib.FailWithErrno(13)).toEqual({ result: -1, errno: 13 });
    expect(await lib.TakeBytes(Uint8Array.of(9))).toBe(9);
    // The DLL's heap can only hand an address out again if its own `free` got it back.
    const texts = await Promise.all(Array.from({ length: 200 }, () => lib.Duplicate('copy')));
    expect(new Set(texts)).toEqual(new Set(['copy']));
    expect(await lib.ReusedAnAddress()).toBe(1);
  });
});

import { ref } from 'outrigger';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startGateway } from '../../deploy/typed-client.js';
import { onWindows, runCli, scratchDirectory, typeCheck, windowsRuntimes } from '../../harness/index.js';
import { useRegistry } from './registry.js';

const ID = '6ba7b810-9dad-11d1-80b4-00c04fd430c8';
const NEXT_ID = '6ba7b811-9dad-11d1-80b4-00c04fd430c8';
const E_INVALIDARG = 0x80070057 | 0;
const wrapper = onWindows.command ? ['--command', 'wine'] : [];

describe.each(windowsRuntimes)("Windows' own values on %s", (runtime) => {
  const binding = useRegistry(runtime);
  const is32Bit = runtime === 'win-x86';
  let client: object;
  beforeAll(async () => {
    client = await binding.launch(onWindows);
  });
  afterAll(() => client?.$close());

  test('the last error is beside the result, or in the rejection of a checked call', async () => {
    expect(await client.Refuse(0x80070005)).toEqual({ result: 0, lastError: 0x80070005 });
    expect(await client.RefuseTwice()).toEqual({ result: 0, lastError_: 7, errno: 2, lastError: 5 });
    const denied = { code: 'library', lastError: 5, message: expect.stringMatching(/access (is )?denied/i) };
    await expect(client.RefuseChecked(5)).rejects.toMatchObject(denied);
  });

  test('an HRESULT fails only if it is negative', async () => {
    expect(await client.Report(1)).toBe(1);
    await expect(client.Report(E_INVALIDARG)).rejects.toMatchObject({ code: 'library', status: E_INVALIDARG });
  });

  test('a GUID is a string: alone, in a ref, in an array, in a struct and in memory', async () => {
    expect(await client.FirstPart(ID)).toBe(0x6ba7b810);
    expect(await client.FirstPart(`{${ID.toUpperCase()}}`)).toBe(0x6ba7b810);
    await expect(client.FirstPart('6ba7b810')).rejects.toMatchObject({ code: 'invalid_argument', parameter: 'id' });

    const [cell, list] = [ref(ID), [ID, ID]];
    await Promise.all([client.Advance(cell), client.AdvanceAll(list, 2)]);
    expect([cell.value, list]).toEqual([NEXT_ID, [NEXT_ID, NEXT_ID]]);
    expect(await client.Promote({ rank: 1, id: ID, name: 'a\0b' })).toEqual({ rank: 4, id: NEXT_ID, name: 'a\0b' });

    await using memory = await client.$alloc('GUID');
    await memory.$set(ID);
    await client.Advance(memory);
    expect(await memory.$get()).toBe(NEXT_ID);
  });

  test('a BSTR is a string that may hold zeros, and never plain memory', async () => {
    for (const name of ['', 'a\0日本\0', 'lone \ud800', 'é\0'.repeat(200_000)]) {
      expect([await client.NameLength(name), await client.CopyName(name)]).toEqual([name.length, name]);
    }
    expect(await client.CopyName(null)).toBeNull();
    await using units = await client.$alloc('uint16', 4);
    await expect(client.NameLength(units)).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('a resource id and a registry key are addresses, and no other number is', async () => {
    const allBits = is32Bit ? 0xffffffffn : 0xffffffffffffffffn;
    const passed = await Promise.all([0xffffn, -1n, allBits].map((address) => client.HandleAddress(address)));
    expect(passed).toEqual([0xffffn, -1n, -1n]);
    // winreg.h defines HKEY_CURRENT_USER as 0x80000001, sign-extended.
    expect(await client.KeyAddress(-0x7fffffffn)).toBe(-0x7fffffffn);
    expect(BigInt.asUintN(32, await client.KeyAddress(0x80000001n))).toBe(0x80000001n);
    for (const wrong of [0x10000n, -4097n, 0x7fffffffn, 0x80000100n, 2n ** 64n, 5]) {
      await expect(client.HandleAddress(wrong)).rejects.toMatchObject({ code: 'invalid_argument' });
    }
  });

  test('a resource id stands for a name, but not for a BSTR', async () => {
    expect([await client.ResourceId(32512n), await client.ResourceId('arrow')]).toEqual([32512, -5]);
    for (const call of [() => client.ResourceId(0x10000n), () => client.ResourceId(5), () => client.NameLength(5n)]) {
      await expect(call()).rejects.toMatchObject({ code: 'invalid_argument' });
    }
  });

  test('an LPWSTR takes a string, or a buffer whatever its first character', async () => {
    expect(await client.WideLength('Документы😀')).toBe(11);
    expect(await client.WideLength(Uint16Array.of(0x414, 0))).toBe(1);
    await using memory = await client.$alloc('wchar_t', 4);
    await memory.$write([0x414, 0x430]);
    expect([await client.WideLength(memory), await memory.$text()]).toEqual([2, 'Да']);
  });

  test('a string in the `...` is as wide as the text before it, unless its type is named', async () => {
    expect(await client.WideArgument('%s', 'ab')).toBe(0);
    expect(await client.ArgumentAfterBuffer('title', '%s', 'ab')).toBe(0);
    expect(await client.NarrowArgument('title', '%s', 'ab')).toBe(0x62);
    expect(await client.WideArgument('%hs', { $type: 'const char *', value: 'ab' })).toBe(0x62);
    expect(await client.NarrowArgument('title', '%ls', { $type: 'const wchar_t *', value: 'ab' })).toBe(0);
  });

  test('one function serves as callbacks of two conventions', async () => {
    const tenfold = (n) => n * 10;
    expect([await client.CallStandard(tenfold), await client.CallPlain(tenfold)]).toEqual([30, 30]);
  });

  test('`encoding` applies to a string wherever it is passed, and never to bytes', async () => {
    await using cyrillic = await binding.launch({ ...onWindows, encoding: 'windows-1251' });
    await using memory = await cyrillic.$alloc('char', 4);
    await memory.$write('й');
    const firsts = ['й', Buffer.from('й\0')].map((text) =>
      Promise.all([cyrillic.FirstOfText(text), cyrillic.FirstOfBuffer(text), cyrillic.FirstOfBytes(text)]),
    );
    expect(await Promise.all(firsts)).toEqual([Array(3).fill(0xe9), Array(3).fill(0xd0)]);
    expect([await cyrillic.FirstOfText(memory), await memory.$text()]).toEqual([0xe9, 'й']);
    expect(await cyrillic.ByteE9()).toBe('й');
    await expect(cyrillic.FirstOfBuffer('日')).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('the typings agree with all of that', async () => {
    expect(await client.PointerSize()).toBe(is32Bit ? 4 : 8n);
    const source = `
      import { launch } from 'BINDING';
      import { OutriggerError, ref } from 'outrigger';
      const client = await launch({ encoding: 1252 });
      const refused: { result: number; lastError: number } = await client.Refuse(5);
      const twice: { lastError_: number; errno: number; lastError: number } = await client.RefuseTwice();
      const checked: number = await client.RefuseChecked(5).catch((error: OutriggerError) => error.lastError ?? 0);
      const size: ${is32Bit ? 'number' : 'bigint'} = await client.PointerSize();
      const entry: { id: string; name: string | null } = await client.Promote({ id: '', name: '' });
      await client.FirstPart('');
      await client.Advance(ref(''));
      await client.Advance(await client.$alloc('GUID'));
      await client.AdvanceAll([''], 1);
      await client.KeyAddress(0x80000001n);
      await client.HandleAddress(-1n);
      await client.ResourceId(32512n);
      await client.WideLength('');
      await client.NarrowArgument('', '', { $type: 'const wchar_t*', value: '' });
      // @ts-expect-error: a BSTR is no plain memory.
      await client.NameLength(await client.$alloc('uint16'));`;
    expect(await typeCheck(binding.directory, source)).toBe('');
  });
});

describe('the commands, with a 32-bit DLL', () => {
  const binding = useRegistry('win-x86');
  const call = async (...args: string[]) => {
    const { stdout, stderr } = await runCli(['call', binding.directory, ...wrapper, ...args]);
    return stdout ? JSON.parse(stdout) : stderr;
  };

  test('`inspect` shows the last error', async () => {
    const { stdout } = await runCli(['inspect', binding.directory]);
    expect(stdout).toContain('Refuse(code: uint32): { result: int32, lastError: uint32 }');
  });

  test('`call` takes a GUID, a sentinel and an encoding, and prints the last error', async () => {
    expect(await call('Refuse', '5')).toEqual({ result: 0, lastError: 5 });
    expect(await call('FirstPart', `{${ID}}`)).toBe(0x6ba7b810);
    expect(await call('HandleAddress', '32512n')).toBe(32512);
    expect(await call('ByteE9', '--encoding', '1252')).toBe('é');
  });

  test('`gateway` serves it', async () => {
    const gateway = await startGateway(binding, ...wrapper, '--encoding', '1252');
    const rpc = (name: string, request = {}) => gateway.call(`RegistryWinX86Service/${name}`, request);
    expect(await rpc('Refuse', { code: 5 })).toMatchObject({ last_error: 5 });
    expect(await rpc('RefuseChecked', { code: 5 })).toMatchObject({ failed: 'UNKNOWN', 'outrigger-last-error': '5' });
    expect(await rpc('Report', { status: E_INVALIDARG })).toMatchObject({ 'outrigger-status': `${E_INVALIDARG}` });
    expect(await rpc('Advance', { id: ID })).toEqual({ id: NEXT_ID });
    expect(await rpc('Advance')).toEqual({ id: '00000001-0000-0000-0000-000000000000' });
    expect(await rpc('CopyName', { name: 'a\0b' })).toEqual({ result: 'a\0b' });
    expect(await rpc('KeyAddress', { key: { sentinel: -0x7fffffff } })).toEqual({ result: '-2147483647' });
    expect(await rpc('ByteE9')).toEqual({ result: 'é' });
  });

  test('`image` says that it cannot hold it', async () => {
    expect(await runCli(['image', binding.directory, '--out', scratchDirectory()])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/is a Windows DLL, so it cannot go in an image.*outrigger serve/),
    });
  });
});

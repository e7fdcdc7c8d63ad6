import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { bindFixture, compileLibrary, runCli } from '../harness/index.js';

const folders = { zlib: '', odd: '' };
const outrigger = (command: string, binding: keyof typeof folders, ...args: string[]) =>
  runCli([command, folders[binding], ...args]);

beforeAll(async () => {
  folders.zlib = (await bindFixture('cli-zlib', { headers: ['zlib.h'], library: 'z' })).directory;
  const source = join(import.meta.dirname, 'fixtures/odd');
  const library = await compileLibrary('cli-odd', [`${source}.c`]);
  folders.odd = (await bindFixture('cli-odd', { headers: [`${source}.h`], library })).directory;
});

describe('inspect', () => {
  test('shows signatures and inferences, for the names that match', async () => {
    const { stdout } = await outrigger('inspect', 'zlib', 'ADLER32');
    expect(stdout).toMatch(/adler32\(adler: uint64, buf: uint8\[\]\): uint64\n +inferred: .*len/);
    expect(stdout).not.toContain('crc32');
  });

  test('--json has members, constants and what was skipped', async () => {
    const listing = JSON.parse((await outrigger('inspect', 'odd', '*_one', '--json')).stdout);
    expect(listing).toMatchObject({
      members: [{ name: 'add_one', kind: 'function', signature: 'add_one(value: uint64): uint64' }],
      constants: [{ name: 'MINUS_ONE', value: '-1' }],
      skipped: [{ name: 'missing_one' }],
    });
  });

  test('fails when nothing matches, or there is no such binding', async () => {
    expect(await outrigger('inspect', 'zlib', 'nothing')).toMatchObject({ code: 1, stdout: '' });
    expect(await runCli(['inspect', 'nowhere'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("There is no binding 'nowhere'"),
    });
  });
});

describe('call', () => {
  // The published check value of CRC-32.
  test.each([
    [['0', '123456789']],
    [['0', '"123456789"']],
    [['0n', '{"$hex": "313233343536373839"}']],
    [['0', '{"$base64": "MTIzNDU2Nzg5"}']],
    [['[0, [49, 50, 51, 52, 53, 54, 55, 56, 57]]']],
  ])('crc32 %j', async (args) => {
    expect(await outrigger('call', 'zlib', 'crc32', ...args)).toMatchObject({ code: 0, stdout: '3421780262\n' });
  });

  test.each([
    [['add_one', '18446744073709551614'], '18446744073709551615'],
    [['negate', '-3'], '3'],
    [['negate', 'MINUS_ONE'], '1'],
    [['MINUS_ONE'], '-1'],
    [['counter'], '7'],
    [['echo', '[not json'], '"[not json"'],
    [['echo', '1e3'], '"1e3"'],
    [['echo', 'null'], 'null'],
    [['flip', '{"x": 1, "y": 2}'], '{"x":2,"y":1}'],
  ])('%j prints %s', async (args, printed) => {
    expect(await outrigger('call', 'odd', ...args)).toMatchObject({ code: 0, stdout: `${printed}\n` });
  });

  test('prints the buffers and refs that the library wrote to', async () => {
    const { stdout } = await outrigger('call', 'zlib', 'compress', '{"$zeros": 32}', '{"$ref": 32}', 'hello');
    const { result, arguments: written } = JSON.parse(stdout);
    expect(result).toBe(0);
    expect(inflateSync(Buffer.from(written.dest.$hex, 'hex').subarray(0, written.destLen)).toString()).toBe('hello');
  });

  test.each([
    [['negat', '1'], "Did you mean 'negate'?"],
    [['missing_one'], 'missing_one is not bound'],
    [['negate', '2147483648'], '[invalid_argument]'],
    [['flip', '{"x": 1'], 'is not valid JSON'],
    [['echo', '{"$hex": "abc"}'], '$hex takes pairs'],
    [['counter', '1'], 'takes no arguments'],
    [['crash'], '[crashed]'],
    [['hang', '--timeout', '200'], '[timeout]'],
  ])('%j fails with %s', async (args, message) => {
    expect(await outrigger('call', 'odd', ...args)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { residentBytes } from '../harness/index.js';
import { useFixture } from './use-fixture.js';

const binding = useFixture('large', {
  functions: { duplicate: { returns: { as: 'bytes', length: 'copied', free: 'release' } } },
});

const MIB = 2 ** 20;
const GIB = 2 ** 30;

test('1 GiB goes in and comes back intact, with at most 2.5 times that in memory on each side', async () => {
  await using lib = await binding.launch();
  // The pattern's length is a prime, so that no two chunks are alike.
  const pattern = createHash('shake128', { outputLength: 65_537 }).digest();
  const payload = Buffer.allocUnsafeSlow(GIB).fill(pattern);

  expect(payload.equals(await lib.duplicate(payload))).toBe(true);
  expect(residentBytes(lib.$pid, 'peak') / GIB).toBeLessThanOrEqual(2.5);
  expect(residentBytes(process.pid, 'peak') / GIB).toBeLessThanOrEqual(2.5);
}, 300_000);

test('a value past the limit is refused by name, and never reaches the host', async () => {
  await using lib = await binding.launch({ maxValueBytes: MIB });
  expect(await lib.duplicate(new Uint8Array(MIB))).toHaveLength(MIB);
  await expect(lib.duplicate(new Uint8Array(GIB))).rejects.toMatchObject({
    code: 'limit',
    option: 'maxValueBytes',
    limit: MIB,
    actual: GIB,
  });
  await expect(Promise.resolve(lib.$alloc('uint8_t', GIB))).rejects.toMatchObject({ code: 'limit', actual: GIB });
  expect(await lib.calls()).toBe(1);
  expect(residentBytes(lib.$pid, 'peak')).toBeLessThan(GIB / 4);
});

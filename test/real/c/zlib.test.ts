import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gunzipSync, inflateSync } from 'node:zlib';
import { ref } from 'outrigger';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, scratchDirectory, typeCheck, useClient } from '../../harness/index.js';

let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  binding = await bindFixture('zlib', { headers: ['zlib.h'], library: 'z' });
});
const zlib = useClient(() => binding);

const text = Buffer.from(Array.from({ length: 20_000 }, (_, index) => `line ${(index * index) % 9973}\n`).join(''));

test('crc32 gives the published check value', async () => {
  expect(await zlib.crc32(0, Buffer.from('123456789'))).toBe(3421780262n);
});

test("Node's zlib inflates what compress made, and uncompress reads Node's", async () => {
  const packed = new Uint8Array(Number(await zlib.compressBound(text.length)));
  const size = ref(BigInt(packed.length));
  expect(await zlib.compress(packed, size, text)).toBe(binding.Z_OK);
  expect(inflateSync(packed.subarray(0, Number(size.value))).equals(text)).toBe(true);

  const unpacked = Buffer.alloc(text.length);
  expect(await zlib.uncompress(unpacked, ref(unpacked.length), deflateSync(text))).toBe(binding.Z_OK);
  expect(unpacked.equals(text)).toBe(true);
});

test('a capacity beyond the buffer is refused', async () => {
  await expect(zlib.compress(new Uint8Array(8), ref(9), text)).rejects.toMatchObject({ code: 'invalid_argument' });
});

test('deflate streams through a z_stream in allocated memory', async () => {
  const [inputSize, outputSize] = [16_384, 1024];
  await using stream = await zlib.$alloc('z_stream');
  await using input = await zlib.$alloc('uint8', inputSize);
  await using output = await zlib.$alloc('uint8', outputSize);
  expect(await zlib.deflateInit(stream, binding.Z_BEST_SPEED)).toBe(binding.Z_OK);

  const pieces = [];
  let status: number;
  for (let start = 0; start < text.length; start += inputSize) {
    const piece = text.subarray(start, start + inputSize);
    await input.$write(piece);
    await stream.$set({ next_in: input, avail_in: piece.length });
    do {
      await stream.$set({ next_out: output, avail_out: outputSize });
      status = await zlib.deflate(stream, start + inputSize < text.length ? binding.Z_NO_FLUSH : binding.Z_FINISH);
      pieces.push(await output.$read(outputSize - (await stream.avail_out)));
    } while (status === binding.Z_OK && (await stream.avail_out) === 0);
  }
  expect(status).toBe(binding.Z_STREAM_END);
  expect(await stream.$get()).toMatchObject({ total_in: BigInt(text.length), msg: null });
  expect(await zlib.deflateEnd(stream)).toBe(binding.Z_OK);
  expect(pieces.length).toBeGreaterThan(20);
  expect(inflateSync(Buffer.concat(pieces)).equals(text)).toBe(true);
});

test('a variadic function writes a gzip file', async () => {
  const path = join(scratchDirectory(), 'notes.gz');
  const file = await zlib.gzopen(path, 'wb');
  await zlib.gzprintf(file, '%s has %d hulls and is %.1f m long', 'Hōkūleʻa', 2, 18.7);
  expect(await zlib.gzclose(file)).toBe(binding.Z_OK);
  expect(gunzipSync(readFileSync(path)).toString()).toBe('Hōkūleʻa has 2 hulls and is 18.7 m long');
});

test("the typings carry zlib's comments, and refuse a wrong argument", async () => {
  expect(readFileSync(join(binding.directory, 'index.d.ts'), 'utf8')).toContain('Update a running CRC-32');
  const source = "import { launch } from 'BINDING'; (await launch()).crc32('zero', Buffer.from(''));";
  expect(await typeCheck(binding.directory, source)).toMatch(/'string' is not assignable/);
});

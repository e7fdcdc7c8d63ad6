import { readFileSync } from 'node:fs';
import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { closing, newSocket, startServer } from '../deploy/start-server.js';
import { describeEdges } from './use-edges.js';

describeEdges({ functions: { take_over: { params: { value: 'consumed' } } } }, (binding, target) => {
  test.each([16, 100, 4096, 300_000])(
    'a write past a copy of %i bytes is named, and the client goes on',
    async (size) => {
      await using lib = await binding.launch();
      const error = await lib.paint(Buffer.alloc(size), size + 40, 1).catch((reason) => reason);
      expect(error).toMatchObject({ code: 'crashed', member: 'paint', parameter: 'canvas' });
      expect(error.message).toContain(`parameter canvas of paint, which has ${size} bytes. Pass a larger array`);
      const canvas = Buffer.alloc(size);
      await lib.paint(canvas, size, 1);
      expect(canvas.equals(Buffer.alloc(size, 7))).toBe(true);
    },
  );

  test('a read of one element too many is named', async () => {
    await using lib = await binding.launch();
    expect(await lib.add_up([1, 2, 3, 0], 3)).toBe(6);
    await expect(lib.add_up([1, 2, 3, 0], 4)).rejects.toThrow(/parameter terms of add_up, which has 16 bytes/);
  });

  test('a write into the padding for alignment rejects, and the host lives', async () => {
    await using lib = await binding.launch();
    await using kept = await lib.$alloc('uint8', 5);
    const expected = { code: 'invalid_argument', parameter: 'canvas', message: expect.stringContaining('5 bytes') };
    await expect(lib.paint(Buffer.alloc(5), 6, 1)).rejects.toMatchObject(expected);
    await expect(lib.paint(kept, 6, 1)).rejects.toMatchObject(expected);
    expect([...(await kept.$read())]).toEqual([7, 7, 7, 7, 7]);
  });

  test('a length in the wrong unit ends in an error that says to pass it', async () => {
    await using lib = await binding.launch();
    await expect(lib.sum_pairs([1, 2, 3, 4])).rejects.toThrow(/32 bytes. It may count count in other units, so pass/);
    expect(await lib.sum_pairs([1, 2, 3, 4], 2)).toBe(10);
  });

  test('memory from $alloc is guarded, also behind a stored pointer', async () => {
    await using lib = await binding.launch();
    await expect(lib.paint(await lib.$alloc('uint8', 64), 64, 2)).rejects.toThrow(
      /64 bytes from \$alloc, last passed as parameter canvas of paint. Allocate more/,
    );
    const [cursor, output] = [await lib.$alloc('Cursor'), await lib.$alloc('uint8', 20)];
    await cursor.$set({ next: output });
    await lib.emit(cursor, 1, 21);
    await expect(output.$read()).rejects.toThrow(/past the end of 20 bytes from \$alloc/);
    await expect(lib.emit(cursor, 1, 100)).rejects.toThrow(/while running emit: .* 20 bytes from \$alloc/);
  });

  test('a copy is aligned as malloc aligns it, and bytes with no length end in a zero', async () => {
    await using lib = await binding.launch();
    for (const size of [0, 1, 15, 16, 17, 4096, 262_160]) {
      expect(await lib.misalignment(Buffer.alloc(size, 1))).toBe(0);
      expect(Number(await lib.measure(Buffer.alloc(size, 1)))).toBe(size);
    }
  });

  test('a reused block starts as zeros', async () => {
    await using lib = await binding.launch();
    await lib.paint(Buffer.alloc(64), 64, 1);
    await using fresh = await lib.$alloc('uint8', 64);
    expect(await fresh.$read()).toEqual(new Uint8Array(64));
  });

  test('the library can free what it takes over', async () => {
    await using lib = await binding.launch();
    await lib.take_over(await lib.$alloc('int', 4));
    await lib.take_over(Int32Array.of(1));
    await lib.take_over(new Int32Array(100_000));
    await lib.take_over(ref(1));
    expect((await lib.$stats()).handles).toBe(0);
  });

  test('past what the system can map, memory comes from the heap, and calls keep their guard', async () => {
    await using lib = await binding.launch();
    const count = target === 'linux' ? 70_000 : 10_000;
    const blocks = await Promise.all(Array.from({ length: count }, () => lib.$alloc('uint8', 8)));
    await lib.paint(blocks.at(-1), 8, 1);
    expect(await lib.count_letters(Array(count).fill('ab'))).toBe(2 * count);
    await expect(lib.paint(Buffer.alloc(16), 17, 1)).rejects.toMatchObject({ code: 'crashed', parameter: 'canvas' });
  });

  // The rest use a Unix socket, and /proc.
  const onLinux = test.runIf(target === 'linux');

  onLinux('a client that has connected is told of an overrun too', async () => {
    const server = await startServer('serve', binding, ['--listen', newSocket()]);
    const lib = await closing(binding.connect(server.address));
    const expected = { code: 'crashed', message: expect.stringContaining('parameter canvas of paint, which has 16') };
    await expect(lib.paint(Buffer.alloc(16), 99, 1)).rejects.toMatchObject(expected);
    await server.exited;
    expect(server.output.stderr).toContain('parameter canvas of paint');
  });

  onLinux('small calls reuse their guarded pages', async () => {
    await using lib = await binding.launch();
    const faults = () => Number(readFileSync(`/proc/${lib.$pid}/stat`, 'utf8').split(') ')[1].split(' ')[7]);
    const calls = async () => {
      for (let round = 0; round < 2000; round++) await lib.paint(Buffer.alloc(100), 100, 1);
    };
    await calls();
    const before = faults();
    await calls();
    // A page that is mapped for one call faults in that call.
    expect(faults() - before).toBeLessThan(500);
  });
});

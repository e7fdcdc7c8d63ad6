import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { collectGarbage, residentBytes, until } from '../harness/index.js';
import { describeEdges } from './use-edges.js';
import { collectWarnings } from './warnings.js';

const MIB = 1 << 20;

/** A process gives each warning once, whichever of the targets comes first. */
const allWarnings: string[] = [];
process.on('warning', ({ message }) => allWarnings.push(message));

describeEdges({}, (binding, target) => {
  /** Lets handles be collected, and has the host overwrite whatever it has freed. */
  async function churn(lib) {
    await collectGarbage();
    const noise = Array(300).fill('?'.repeat(60));
    for (let round = 0; round < 3; round++) await lib.count_letters(noise);
  }

  test('a copy lives as long as the handle that the call returns or fills', async () => {
    await using lib = await binding.launch();
    const returned = await lib.tape_over(Buffer.alloc(32, 1));
    const opened = ref();
    await lib.tape_open('opened', opened);
    const filled = await lib.tape_blank();
    await lib.tape_load('filled', filled);
    await churn(lib);
    expect(await lib.tape_sum(returned)).toBe(32);
    expect([await lib.tape_label(opened.value), await lib.tape_label(filled)]).toEqual(['opened', 'filled']);
  });

  test('an object that is made from another keeps what that was made from', async () => {
    await using lib = await binding.launch();
    const original = await lib.tape_over(Buffer.alloc(32, 2));
    const fork = await lib.tape_fork(original);
    await original.$dispose();
    await churn(lib);
    expect(await lib.tape_sum(fork)).toBe(64);
  });

  test('a setter keeps a copy for each place, and a function that adds keeps them all', async () => {
    await using lib = await binding.launch();
    const [set, added] = [await lib.tape_blank(), await lib.tape_blank()];
    const titles = Array.from({ length: 100 }, (_, track) => `track ${track}`);
    for (const [track, title] of titles.entries()) {
      await lib.tape_set_track(set, track, title);
      await lib.tape_append(added, title);
    }
    await churn(lib);
    for (const tape of [set, added]) {
      expect(await Promise.all(titles.map((_, track) => lib.tape_track(tape, track)))).toEqual(titles);
    }
  });

  test('a setter with no object keeps its latest copy', async () => {
    await using lib = await binding.launch();
    await lib.set_motto('paddle on');
    await churn(lib);
    expect(await lib.motto()).toBe('paddle on');
  });

  test('what a setter gives to a lent object outlives the callback', async () => {
    await using lib = await binding.launch();
    const answer = (reply) => lib.reply_set_text(reply, 'a'.repeat(60));
    expect(await lib.ask(answer, () => churn(lib))).toBe('a'.repeat(60));
  });

  test('memory from $alloc that the library has seen outlives its handle', async () => {
    await using lib = await binding.launch();
    await (async () => {
      const value = await lib.$alloc('int');
      await value.$write([1234]);
      await lib.watch(value);
    })();
    await until(async () => {
      await churn(lib);
      return (await lib.$stats()).handles === 0;
    });
    expect(await lib.watched()).toBe(1234);
  });

  test('text that a callback returns lasts through the call', async () => {
    await using lib = await binding.launch();
    expect(await lib.spell((index) => `<${index}>`, 5)).toBe('<0><1><2><3><4>');
  });

  test('an array in a struct is still filled by the second call', async () => {
    await using lib = await binding.launch();
    const output = Buffer.alloc(5);
    const cursor = ref({ next: output, left: 5 });
    await lib.emit(cursor, 1, 2);
    await lib.emit(cursor, 2, 3);
    expect([...output]).toEqual([1, 1, 2, 2, 2]);
  });

  // The rest read the host's size from /proc, or expect a warning, which a process gives only once.
  const onLinux = test.runIf(target === 'linux');

  test('a copy that is used after its call still has its content, and is a warning', async () => {
    await using lib = await binding.launch();
    for (let value = 1; value < 20; value++) {
      await lib.watch([value]);
      await churn(lib);
      expect(await lib.watched()).toBe(value);
    }
    expect(allWarnings).toContainEqual(expect.stringMatching(/watch kept its parameter value.*'kept'/));
  });

  onLinux('a write to a copy after its call is a warning', async () => {
    await using lib = await binding.launch();
    const warnings = collectWarnings();
    await lib.tape_play(await lib.tape_recording(new Int32Array(4)));
    await expect.poll(() => warnings.join()).toMatch(/tape_recording kept its parameter output.*\$alloc/);
    const tape = await lib.tape_blank();
    await lib.tape_set_output(tape, new Int32Array(4));
    await lib.tape_play(tape);
    await expect.poll(() => warnings.join()).toMatch(/tape_set_output kept its parameter output/);
  });

  onLinux('copies go when they are replaced, or when their handle is disposed or collected', async () => {
    await using lib = await binding.launch();
    const data = Buffer.alloc(MIB, 1);
    const one = await lib.tape_blank();
    await lib.tape_set_data(one, data);
    const before = residentBytes(lib.$pid);
    const grown = () => (residentBytes(lib.$pid) - before) / MIB;

    for (let round = 0; round < 100; round++) await lib.tape_set_data(one, data);
    expect(grown()).toBeLessThan(30);

    const tapes = await Promise.all(Array.from({ length: 100 }, () => lib.tape_blank()));
    for (const tape of tapes) await lib.tape_set_data(tape, data);
    expect(grown()).toBeGreaterThan(90);
    for (const tape of tapes) await tape.$dispose();
    expect(grown()).toBeLessThan(30);

    for (let round = 0; round < 100; round++) await lib.tape_over(data);
    await until(async () => {
      await churn(lib);
      return grown() < 30;
    });
  });

  onLinux("a kept copy counts for Node's collector", async () => {
    await using lib = await binding.launch();
    const data = Buffer.alloc(32 * MIB);
    await collectGarbage();
    const before = process.memoryUsage().arrayBuffers;
    const tape = await lib.tape_over(data);
    await lib.$stats();
    await collectGarbage();
    expect(process.memoryUsage().arrayBuffers - before).toBeGreaterThan(30 * MIB);
    expect(await lib.tape_sum(tape)).toBe(0);
  });

  onLinux('copies that only a guess keeps are bounded, with a warning', async () => {
    await using lib = await binding.launch();
    const warnings = collectWarnings();
    const [tape, data] = [await lib.tape_blank(), Buffer.alloc(MIB, 1)];
    const before = residentBytes(lib.$pid);
    for (let round = 0; round < 150; round++) await lib.tape_append_block(tape, data);
    expect(residentBytes(lib.$pid) - before).toBeLessThan(50 * MIB);
    expect(warnings).toEqual([expect.stringMatching(/tape_append_block may keep.*scope: 'call'.*'kept'/)]);
  });
});

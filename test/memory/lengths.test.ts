import { ref } from 'outrigger';
import { beforeAll, describe, expect, test } from 'vitest';
import { bindFixture, collectGarbage, compileLibrary, fixture, typeCheck, useClient } from '../harness/index.js';
import { collectWarnings } from './warnings.js';

let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  const library = await compileLibrary('lengths', [fixture('memory', 'lengths.c')], ['-w']);
  binding = await bindFixture('lengths', { headers: [fixture('memory', 'lengths.h')], library });
});
const lib = useClient(() => binding);
const refused = (parameter: string) => ({ code: 'invalid_argument', parameter });

describe('a length that has left the signature', () => {
  test('may still be passed, and is then checked', async () => {
    const data = Int32Array.of(1, 2, 3);
    expect([await lib.count_of(data), await lib.count_of(data, 3), await lib.count_of(null, 9)]).toEqual([12n, 3n, 9n]);
    await expect(lib.count_of(data, 13)).rejects.toMatchObject(refused('data'));
    await expect(lib.count_of(data, 13)).rejects.toThrow("If len is not its length, give it the hint 'pointer'");
    await expect(lib.count_of()).rejects.toThrow(/\(data: bytes\)\n.*\(data: bytes, len: uint64\)/);
  });

  test('is in the typings, in both forms', async () => {
    const start = "import { launch } from 'BINDING'; const lib = await launch(); const data = Buffer.alloc(1);";
    const calls = 'lib.count_of(data); lib.count_of(data, 1); const { count } = await lib.methods();';
    expect(await typeCheck(binding.directory, `${start} ${calls} count?.(data); count?.(data, 1);`)).toBe('');
    expect(await (await lib.methods()).count(Buffer.alloc(4), 3)).toBe(3n);
    expect(await typeCheck(binding.directory, `${start} lib.count_of(data, 'one');`)).toMatch(/not assignable/);
  });

  test('may be all ones, for "up to the zero"', async () => {
    expect(await lib.text_length(Buffer.alloc(32, 97), 2n ** 64n - 1n)).toBe(32);
  });

  test('must be the same for the buffers that share it, unless it is passed', async () => {
    const [short, long] = [Buffer.from('ab'), Buffer.from('abcd')];
    expect([await lib.differs(long, long), await lib.differs(long, Buffer.from('abcx'))]).toEqual([0, 1]);
    await expect(lib.differs(long, short)).rejects.toMatchObject(refused('actual'));
    await expect(lib.differs(short, long)).rejects.toThrow(/has 2 elements, and shares its length with actual/);
    expect(await lib.differs(short, long, 2)).toBe(0);
  });

  test('is a warning if it may be shared, and the buffers differ', async () => {
    const warnings = collectWarnings();
    const [short, long] = [Buffer.alloc(2), Buffer.alloc(4)];
    expect([await lib.mix(long, long), await lib.mix(short, long, 4), warnings]).toEqual([4, 4, []]);
    expect([await lib.mix(short, long), await lib.mix(long, short)]).toEqual([4, 2]);
    expect(warnings).toEqual([expect.stringContaining('mix: len was taken from data, and base has another length')]);
  });

  test('before a ... is told from the rest by its value, with a warning', async () => {
    const warnings = collectWarnings();
    expect([await lib.log_bytes(Buffer.alloc(4), 7), warnings]).toEqual([407, []]);
    expect(await lib.log_bytes(Buffer.alloc(4), 4, 7)).toBe(407);
    expect(warnings).toEqual([expect.stringMatching(/log_bytes: a call fits both.*'pointer'/)]);
  });
});

describe('a weak guess', () => {
  test('refuses neither a position nor a size in bytes', async () => {
    expect(await lib.place(new Uint8Array(1), 50)).toBe(50);
    const samples = Int16Array.of(1, 2, 3);
    await lib.clear_samples(samples, samples.byteLength);
    expect([...samples]).toEqual([0, 0, 0]);
    await expect(lib.clear_samples(samples, 8)).rejects.toMatchObject(refused('samples'));
  });

  test('does not cut a result by a length that measures an argument', async () => {
    expect(await lib.after_dot('a.longer', ref(0))).toBe('longer');
    expect(await lib.after_dot('longer.a', ref(0))).toBe('a');
    expect(await lib.next_token('one two three', ref(0))).toBe('two');
  });
});

describe('arrays inside an array', () => {
  test('are filled, and stay what they were', async () => {
    const rows = [Float32Array.of(1, 2), [3, 4]];
    const [typed, plain] = rows;
    await lib.scale_rows(rows, 2, 2);
    expect(rows[0]).toBe(typed);
    expect(rows[1]).toBe(plain);
    expect([...typed, ...plain]).toEqual([2, 4, 6, 8]);
  });

  test('follow their pointers', async () => {
    const [first, second] = [Int32Array.of(1), Int32Array.of(2)];
    const rows = [first, second];
    await lib.swap_rows(rows);
    expect(rows[0]).toBe(second);
    expect(rows[1]).toBe(first);
  });

  test('are filled through a char **', async () => {
    const labels = [Buffer.alloc(3), Buffer.alloc(3)];
    await lib.stamp(labels, 2);
    expect(labels.map(String)).toEqual(['x\0y', 'x\0y']);
  });
});

test('two views of one buffer both get their output', async () => {
  const buffer = Buffer.alloc(4);
  await lib.mark_both(buffer.subarray(2), buffer);
  expect([...buffer]).toEqual([2, 0, 1, 0]);
});

describe('a struct', () => {
  test('has text of the length that comes before it', async () => {
    expect(await lib.first_three()).toEqual({ len: 3n, str: 'abc' });
  });

  test('in a ref that is passed twice is two copies, with a warning', async () => {
    const [warnings, view] = [collectWarnings(), ref({})];
    expect([await lib.same_view(view, ref({})), warnings]).toEqual([0, []]);
    expect(await lib.same_view(view, view)).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/same_view: one ref is passed twice.*\$alloc/)]);
  });

  test('has all the bytes that it counts, but a name up to its zero', async () => {
    expect((await lib.frame().$get()).payload).toBe('p\0q\0');
    expect((await lib.entry().$get()).name).toBe('file');
  });

  test('may go on past a last array of one element, as far as its memory does', async () => {
    expect([...(await lib.old_list().$field('values').$read(3))]).toEqual([1, 2, 3]);
    await using own = await lib.$alloc('OldList');
    await expect(own.$field('values').$read(2)).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('with an empty array is passed by value only if compilers agree on how', async () => {
    expect(await lib.weigh_agreed({ weight: 5 })).toBe(5);
    expect(binding.report.skipped).toEqual([
      { name: 'weigh_disputed', reason: expect.stringContaining('array of length zero') },
    ]);
  });
});

describe('an attribute', () => {
  test('access outranks the names', async () => {
    expect(await lib.total([1, 2, 3], 100, 2)).toBe(103);
    await expect(lib.total([1, 2, 3], 3, 4)).rejects.toMatchObject(refused('terms'));
    await expect(lib.zero(Buffer.alloc(4), 5)).rejects.toMatchObject(refused('target'));
  });

  test("access on an output leaves the input's short form, and checks the room", async () => {
    expect(await lib.encode(Buffer.alloc(9), Buffer.alloc(3))).toBe(3n);
    await expect(lib.encode(Buffer.alloc(2), Buffer.alloc(3))).rejects.toMatchObject(refused('encoded'));
  });

  test('nonnull refuses null, but not for no bytes', async () => {
    expect(await lib.needs_text('abc', null)).toBe(3n);
    await expect(lib.needs_text(null, 'abc')).rejects.toMatchObject(refused('text'));
    expect(await lib.needs_bytes(null, 0)).toBe(0n);
    await expect(lib.needs_bytes(null, 1)).rejects.toMatchObject(refused('data'));
  });

  test('malloc has text freed, and a handle freed once if it is disposed', async () => {
    expect(await lib.token_name()).toBe('token');
    await (await lib.token_get()).$dispose();
    const dropped = await lib.token_get();
    await lib.token_drop(dropped);
    await dropped.$dispose();
    expect(await lib.live_blocks()).toBe(0);
  });

  test('malloc does not have a handle freed when it is collected', async () => {
    await lib.token_get();
    await expect.poll(() => collectGarbage().then(() => lib.$stats())).toMatchObject({ handles: 0 });
    expect(await lib.live_blocks()).toBe(1);
  });

  test('counted_by outranks the names', async () => {
    expect([...(await lib.bag().$get()).items]).toEqual([5, 6]);
  });
});

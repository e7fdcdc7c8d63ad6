import { ref } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { collectGarbage, useClient } from '../harness/index.js';
import { useFixture } from './use-fixture.js';

const binding = useFixture('memory', {
  structs: { cursor: { fields: { next: { as: 'pointer', length: 'left' } } } },
  functions: {
    render: {
      params: { data: { out: true, length: 'size', free: 'release' } },
      check: { ok: [0], message: 'status_text' },
    },
    repeat: { returns: { free: 'release' } },
    raw_block: { returns: { as: 'pointer', length: 'size', free: 'release' } },
    watch: { params: { ticks: 'kept', levels: { as: 'pointer', ownership: 'kept', length: 'slots' } } },
    remember: { params: { text: { scope: 'replaced' } } },
    bind_text: { params: { done: 'destructor' } },
    fill: { params: { buffer: { as: 'pointer', length: 'size', times: 'count' } } },
    sum_from: { params: { numbers: { length: 'count', offset: 'first' } } },
  },
});
const lib = useClient(() => binding);
const refused = { code: 'invalid_argument' };
const blocks = async () => ({ out: await lib.blocks_out(), freed: await lib.blocks_freed() });

/** Makes the host's allocator reuse whatever was freed too early. */
async function churn() {
  await collectGarbage();
  for (let size = 1; size < 64; size += 4) await lib.repeat('#'.repeat(size), 1);
}

describe('memory that the library allocates', () => {
  test("a struct's strings are read, and then freed by the library's own function", async () => {
    await using person = await lib.$alloc('person');
    await lib.person_load(7, person);
    expect(await person.$get()).toEqual({ id: 7, name: 'Moana', city: 'BoraBora' });
    await lib.person_clear(person);
    expect(await blocks()).toEqual({ out: 0, freed: 2 });
  });

  test.each([1, 300, 1_000_000])('an image of %i bytes is one Uint8Array, and is freed once', async (width) => {
    const { data } = await lib.render(width, 0);
    expect(data).toBeInstanceOf(Uint8Array);
    expect(
      Buffer.compare(
        data,
        Uint8Array.from({ length: width }, (_, index) => index),
      ),
    ).toBe(0);
    expect(await blocks()).toEqual({ out: 0, freed: 1 });
  });

  test('it is freed once even when the call then fails', async () => {
    await expect(lib.render(9, 5)).rejects.toMatchObject({ code: 'library', status: 5, message: 'out of ink' });
    expect(await blocks()).toEqual({ out: 0, freed: 1 });
  });

  test('it is freed once even when it is too large to send', async () => {
    await using small = await binding.launch({ maxValueBytes: 1000 });
    const limit = { code: 'limit', option: 'maxValueBytes', limit: 1000 };
    await expect(small.render(1001, 0)).rejects.toMatchObject({ ...limit, actual: 1001 });
    await expect(small.repeat('ab', 600)).rejects.toMatchObject({ ...limit, actual: 1200 });
    expect([await small.blocks_out(), await small.blocks_freed()]).toEqual([0, 2]);
  });

  test('calling the function that frees a block counts as disposing it', async () => {
    const block = await lib.raw_block(8);
    await lib.release(block);
    await block.$dispose();
    await expect(block.$read()).rejects.toMatchObject({ code: 'disposed' });
    expect(await blocks()).toEqual({ out: 0, freed: 1 });
  });
});

describe('memory that the library keeps', () => {
  test('allocated memory shows what a later call wrote', async () => {
    await using ticks = await lib.$alloc('int');
    await using levels = await lib.$alloc('double', 3);
    await levels.$write([10, 20, 30]);
    await lib.watch(ticks, levels, 3);
    await lib.advance();
    await lib.advance();
    expect(await ticks.$get()).toBe(2);
    expect(await levels.$read()).toEqual(Float64Array.of(11, 23, 35));
    expect(await levels.$at(1).$get()).toBe(23);
  });

  test('memory that is kept outlives its handle', async () => {
    await using ticks = await lib.$alloc('int');
    const levels = await lib.$alloc('double', 4096);
    await lib.watch(ticks, levels, 4096);
    await levels.$dispose();
    await using next = await lib.$alloc('double', 4096);
    await lib.advance();
    expect((await next.$read()).every((level) => level === 0)).toBe(true);
  });

  test('text lives until it is replaced, or until the library says that it is done', async () => {
    await lib.remember('until replaced');
    await churn();
    expect(await lib.remembered()).toBe('until replaced');
    await lib.bind_text('until done');
    await churn();
    expect(await lib.remembered()).toBe('until done');
    await lib.unbind_text();
  });

  test('what is stored in a struct lives as long as the struct points to it', async () => {
    await using cursor = await lib.$alloc('cursor');
    await cursor.$set({ next: Uint8Array.of(4, 5), left: 2, name: 'stream' });
    await churn();
    expect(await lib.cursor_name_length(cursor)).toBe(6n);
    expect([await lib.cursor_take(cursor), await lib.cursor_take(cursor), await lib.cursor_take(cursor)]).toEqual([
      4, 5, -1,
    ]);
  });

  test("a pointer into one of the call's own copies stays valid, and bounded", async () => {
    await using found = await lib.find_byte(Buffer.from('key=value\0'), '='.charCodeAt(0));
    await churn();
    expect(await found.$text()).toBe('=value');
    await expect(found.$read(8)).rejects.toMatchObject(refused);
  });

  test('a view ends with its memory, and not the other way round', async () => {
    const numbers = await lib.$alloc('int', 2);
    await (await numbers.$at(0)).$dispose();
    const second = await numbers.$at(1);
    await second.$set(8);
    expect(await numbers.$read()).toEqual(Int32Array.of(0, 8));
    await numbers.$dispose();
    await expect(second.$get()).rejects.toMatchObject({ code: 'disposed' });
  });
});

describe('bounds', () => {
  test('a read or a write past the end is refused, and changes nothing', async () => {
    await using numbers = await lib.$alloc('int', 4);
    const attempts = [
      () => numbers.$read(5),
      () => numbers.$read(1, 4),
      () => numbers.$read(2 ** 52, 2 ** 52),
      () => numbers.$write([1, 2], 3),
      () => numbers.$at(4),
      () => numbers.$text(5),
    ];
    for (const attempt of attempts) await expect(Promise.resolve(attempt())).rejects.toMatchObject(refused);
    expect(await numbers.$read()).toEqual(new Int32Array(4));
  });

  test('a length beyond a buffer is refused, whether that is an array, an allocation or a block', async () => {
    await using allocation = await lib.$alloc('uint8_t', 12);
    await using block = await lib.raw_block(12);
    for (const buffer of [new Uint8Array(12), allocation, block]) {
      await lib.fill(buffer, 3, 4);
      await expect(lib.fill(buffer, 13, 1)).rejects.toMatchObject({ ...refused, parameter: 'buffer' });
      await expect(lib.fill(buffer, 2n ** 32n, 2n ** 32n)).rejects.toMatchObject(refused);
    }
  });

  test('an offset counts, and may not be negative', async () => {
    expect(await lib.sum_from([1, 2, 4, 8], 1, 3)).toBe(14);
    for (const range of [
      [2, 3],
      [-1, 1],
      [0, -1],
    ])
      await expect(lib.sum_from([1, 2, 4, 8], ...range)).rejects.toMatchObject(refused);
  });

  test('an array that is shorter than its declared size is refused', async () => {
    expect(await lib.key_parity(new Uint8Array(16).fill(1, 15))).toBe(1);
    await expect(lib.key_parity(new Uint8Array(15))).rejects.toMatchObject({ ...refused, parameter: 'key' });
  });

  test('a length field beyond its buffer is refused, even when it is set later', async () => {
    await using cursor = await lib.$alloc('cursor');
    await using bytes = await lib.$alloc('uint8_t', 3);
    await expect(lib.cursor_take(ref({ next: bytes, left: 4 }))).rejects.toMatchObject(refused);
    await cursor.$set({ next: bytes, left: 3 });
    await expect(cursor.$set({ left: 4 })).rejects.toMatchObject(refused);
    expect(await cursor.left).toBe(3n);
  });

  test('memory too small for a struct is refused, even when it is cast', async () => {
    await using bytes = await lib.$alloc('uint8_t', 4);
    await expect(lib.person_load(1, await bytes.$cast('person'))).rejects.toMatchObject(refused);
  });
});

test('memory of an array type goes where a pointer to that type does, if it holds one', async () => {
  await using rows = await lib.$alloc('pair', 2);
  await rows.$write([1, 2, 3, 4]);
  expect(await lib.trace(rows)).toBe(5);
  await using half = await lib.$alloc('double');
  await expect(lib.trace(half)).rejects.toMatchObject({ code: 'invalid_argument' });
});

test('a variadic argument can be a place for text', async () => {
  const name = ref();
  await lib.name_of(1, { $type: 'char**', value: name });
  expect(name.value).toBe('on');
});

import { ref } from 'outrigger';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, useClient } from '../../harness/index.js';

let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  binding = await bindFixture('libc', {
    headers: ['stdlib.h', 'stdio.h', 'string.h', 'time.h', 'complex.h'],
    library: ['c', 'm'],
    functions: {
      qsort: {
        params: { compar: { scope: 'call', params: { '*': { as: 'value', to: 'int' } } } },
      },
    },
  });
});
const libc = useClient(() => binding);

test('qsort sorts with a TypeScript comparator', async () => {
  const numbers = Int32Array.from({ length: 200 }, (_, index) => ((index * 7919) % 211) - 100);
  const sorted = numbers.toSorted();
  await libc.qsort(numbers, numbers.length, 4, (a, b) => a - b);
  expect(numbers).toEqual(sorted);
});

test('with no hints, a comparator reads through its pointers', async () => {
  libc.$leaves({ callbacks: 1 });
  await using numbers = await libc.$alloc('int', 4);
  await numbers.$write([2, 3, 5, 7]);
  const compare = async (a, b) => (await a.$cast('int').$get()) - (await b.$cast('int').$get());
  expect([...(await libc.bsearch(Int32Array.of(5), numbers, 4, 4, compare).$cast('int').$read(2))]).toEqual([5, 7]);
});

test('a count beyond the memory is refused', async () => {
  const refused = { code: 'invalid_argument' };
  await expect(libc.qsort(new Int32Array(4), 5, 4, () => 0)).rejects.toMatchObject(refused);
  await expect(libc.memcpy(new Uint8Array(4), new Uint8Array(8), 8)).rejects.toMatchObject(refused);
  await expect(libc.snprintf(new Uint8Array(4), 64, 'too long')).rejects.toMatchObject(refused);
});

test('structs cross by value and by pointer, and so do complex numbers', async () => {
  expect(await libc.ldiv(7, 2)).toEqual({ quot: 3n, rem: 1n });
  const time = ref();
  await libc.gmtime_r(ref(86_400 * 365), time);
  expect(time.value).toMatchObject({ tm_year: 71, tm_yday: 0, tm_zone: 'GMT' });
  expect(await libc.csqrt({ re: -4 })).toEqual({ re: 0, im: 2 });
  expect(await libc.conjf({ re: 1, im: 2 })).toEqual({ re: 1, im: -2 });
});

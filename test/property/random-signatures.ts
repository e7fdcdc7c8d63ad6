import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ref } from 'outrigger';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, cache, typeCheck, useClient } from '../harness/index.js';
import { Sampler } from './samples.js';
import { writeLibrary } from './write-library.js';

const seed = Number(process.env.OUTRIGGER_TEST_SEED ?? 1);

/**
 * Defines tests that pass random values through `count` random signatures. `compile` builds their C
 * source, whose compiler is then the judge of every value.
 */
export function testRandomSignatures({ name, count, signatures, compile, prefix = '', launchOptions = {} }) {
  const bits = fc.sample(fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n)), { seed, numRuns: 1009 });
  let drawn = 0;
  const sampler = new Sampler(() => bits[drawn++ % bits.length]);
  const cases = fc
    .sample(fc.noBias(signatures), { seed, numRuns: count })
    .map(({ parameters, result, convention }) => ({
      convention,
      parameters: parameters.map((shape) => sampler.sample(shape)),
      result: sampler.sample(result),
    }));

  const folder = join(cache, `${name}-${seed}`);
  const about = (member: string) => `${member} in ${join(folder, 'random.h')}`;

  let binding: Awaited<ReturnType<typeof bindFixture>>;
  beforeAll(async () => {
    const { header, source } = writeLibrary(cases, prefix);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'random.h'), header);
    writeFileSync(join(folder, 'random.c'), source);
    const library = await compile(`${name}-${seed}`, join(folder, 'random.c'));
    const functions = { 'back_*': { params: { callback: { scope: 'call' } } } };
    binding = await bindFixture(name, { headers: [join(folder, 'random.h')], library, functions });
  });
  const lib = useClient(() => binding, launchOptions);

  // A union is read with all of its members, so what is read may hold more than the value that was stored.
  test('arguments reach C, and results come back, as the C compiler has them', async () => {
    for (const [id, { parameters, result }] of cases.entries()) {
      const returned = await lib[`call_${id}`](...parameters.map(({ value }) => value));
      expect
        .soft({ returned, wrong: await lib.wrong }, about(`call_${id}`))
        .toMatchObject({ returned: result.value, wrong: null });
    }
  });

  test("a callback's arguments come from C, and its answer reaches C", async () => {
    for (const [id, { parameters, result }] of cases.entries()) {
      let received: unknown[];
      await lib[`back_${id}`]((...values) => {
        received = values;
        return result.value;
      });
      const expected = { received: parameters.map(({ value }) => value), wrong: null };
      expect.soft({ received, wrong: await lib.wrong }, about(`back_${id}`)).toMatchObject(expected);
    }
  });

  test('values cross through pointers, both ways', async () => {
    for (const [id, { result }] of cases.entries()) {
      const copy = ref();
      await using memory = await lib.$alloc(`r${id}`);
      await lib[`point_${id}`](ref(result.value), memory);
      expect.soft(await lib.wrong, about(`point_${id}`)).toBeNull();
      await lib[`point_${id}`](memory, copy);
      const read = { copy: copy.value, memory: await memory.$get() };
      expect.soft(read, about(`point_${id}`)).toMatchObject({ copy: result.value, memory: result.value });
    }
  });

  test('all of it is bound, with typings that compile', async () => {
    expect(binding.report).toMatchObject({ bound: 3 * count + 1, skipped: [] });
    expect(await typeCheck(binding.directory)).toBe('');
  });
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ref } from 'outrigger';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, typeCheck, useClient } from '../../harness/index.js';

let binding: object;
beforeAll(async () => {
  const writer = await bindFixture('managed', { project: 'test/windows/fixtures/Managed' });
  const assembly = join(writer.directory, 'Gauges.dll');
  await using client = await writer.launch();
  await client.Managed.Write(assembly);
  binding = await bindFixture('gauges', { assembly });
});
const gauges = useClient(() => binding);

test('overloads that differ only by a modifier each have a name', async () => {
  const { Gauge } = gauges;
  expect([await Gauge.Kind(1), await Gauge['Kind(int)'](1), await Gauge['Kind(long)'](1)]).toEqual([
    'int',
    'int',
    'long',
  ]);
});

test('a tracking reference is a ref, and a const one a plain value', async () => {
  const value = ref(21);
  await gauges.Gauge.Double(value);
  expect(value.value).toBe(42);
  expect([await gauges.Gauge.Read(value), await gauges.Gauge.Read(1)]).toEqual(['int%', 'const int%']);
});

test('a boxed value is its own type, or null', async () => {
  expect([await gauges.Gauge.Echo(7), await gauges.Gauge.Echo(null)]).toEqual([7, null]);
  await expect(gauges.Gauge.Echo('7')).rejects.toMatchObject({ code: 'invalid_argument' });
  const source = "import { launch } from 'BINDING'; const n: number | null = await (await launch()).Gauge.Echo(7);";
  expect(await typeCheck(binding.directory, source)).toBe('');
});

test('$dispose runs the destructor', async () => {
  const gauge = await gauges.Gauge.new();
  expect(await gauges.Gauge.Destroyed).toBe(false);
  await gauge.$dispose();
  expect(await gauges.Gauge.Destroyed).toBe(true);
});

test("native types and the compiler's own are hidden, and a member that uses one is listed", () => {
  expect(readFileSync(join(binding.directory, 'index.d.ts'), 'utf8')).not.toMatch(/\bNative\b|ModuleLoadException/);
  expect(binding.report.skipped).toEqual([{ name: 'Gauge.Attach(Native*)', reason: 'it uses a native pointer' }]);
});

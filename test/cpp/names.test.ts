import { beforeAll, expect, test } from 'vitest';
import { typeCheck, useClient } from '../harness/index.js';
import { bindHeader } from './bind-header.js';

let binding: Awaited<ReturnType<typeof bindHeader>>;
beforeAll(async () => {
  binding = await bindHeader('names');
});
const client = useClient(() => binding);

test('an instance that a signature uses is bound with its bases, however many typedefs come first', async () => {
  await using colour = await client.grid.Brush.brighter(2);
  expect([await colour.level(), await colour.size(), await client.grid.Row10.new().size()]).toEqual([4, 69, 10]);
  expect(binding.report.skipped).toContainEqual({
    name: 'grid::Row<68>::*',
    reason: expect.stringContaining('too many template instances'),
  });
});

test('a class goes by each of its typedefs', async () => {
  await using colour = await client.grid.Colour.new(3);
  expect([await colour.level(), colour instanceof client.grid.Colour1d]).toEqual([3, true]);
  const source = `
    import { launch } from 'BINDING';
    const { grid } = await launch();
    const level: number = await grid.Brush.Self.brighter(grid.Colour.new(3)).level();`;
  expect(await typeCheck(binding.directory, source)).toBe('');
});

test('a namespace goes by the name that leaves out its version', async () => {
  expect([await client.maps.Atlas.pages(), await client.rulers.inch(), client.maps_7_2]).toEqual([72, 254, undefined]);
});

import { join } from 'node:path';
import { events } from 'outrigger';
import { expect, test } from 'vitest';
import { root, useClient } from '../harness/index.js';
import { useFixture } from './use-fixture.js';

const hints = { functions: { price_call: { params: { progress: { scope: 'call' } } } } };
const binding = useFixture('pricer', hints, join(root, 'examples/monte-carlo/pricer'));
const pricer = useClient(() => binding);

/** The closed formula's value for these terms. */
const BLACK_SCHOLES = 10.4506;
const terms = { spot: 100, strike: 100, years: 1, volatility: 0.2, rate: 0.05 };

test('a simulated price is within four standard errors, and its progress streams', async () => {
  // With room for one item, the call can only finish if they are read while it runs.
  const progress = events({ capacity: 1 });
  const pricing = pricer.price_call(terms, 1_000_000, 7, progress);
  const reports = [];
  for await (const report of progress) reports.push(report);
  const estimate = await pricing;

  expect(estimate.standard_error).toBeLessThan(0.02);
  expect(Math.abs(estimate.price - BLACK_SCHOLES)).toBeLessThan(4 * estimate.standard_error);
  expect(reports.map(([done]) => done / 100_000)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(reports.at(-1)[1]).toEqual(estimate);
});

import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { useClient } from '../harness/index.js';

// A chained call is sent ahead once its dependency's member has given a handle before, so each test makes
// several chains of one kind.
describe.each(hosts)('chains in flight on the $name host', (host) => {
  const binding = useBinding(host);
  const client = useClient(() => binding);
  const api = () => host.api(client);
  const numbers = (count: number) => Array.from({ length: count }, (_, n) => n);

  test('each get their own object, however many there are', async () => {
    const all = numbers(10_000);
    const chain = (n) => api().CounterAdd(api().CounterSame(host.newCounter(client, n)), 1);
    expect(await Promise.all(all.map(chain))).toEqual(all.map((n) => n + 1));
    expect((await client.$stats()).handles).toBe(0);
  });

  test('run in the order in which they were made, among other calls', async () => {
    await using counter = await host.newCounter(client, 0);
    const chained = () => api().CounterAdd(api().CounterSame(counter), 1);
    const sums = numbers(300).map((n) => (n % 3 === 2 ? api().CounterAdd(counter, 1) : chained()));
    expect(await Promise.all(sums)).toEqual(numbers(300).map((n) => n + 1));
  });

  test('get a null result as null, though a handle was expected', async () => {
    await using counter = await host.newCounter(client, 0);
    const given = numbers(60).map((n) => (n % 7 === 3 ? null : counter));
    const results = await Promise.all(given.map((one) => api().CounterSame(api().CounterSame(one))));
    expect(results.map((result, n) => result === given[n])).toEqual(given.map(() => true));
  });

  test('can use one result long after the host has forgotten it', async () => {
    await api().CounterAdd(host.newCounter(client, 0), 0);
    const pending = host.newCounter(client, 0);
    const sums = await Promise.all(numbers(9000).map(() => api().CounterAdd(api().CounterSame(pending), 1)));
    expect(sums).toEqual(numbers(9000).map((n) => n + 1));
  });
});

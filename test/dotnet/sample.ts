import { beforeAll } from 'vitest';
import { bindFixture, buildAssembly, fixture, useClient } from '../harness/index.js';

export const bindSample = async (name = 'sample', options = {}) =>
  bindFixture(name, { assembly: await buildAssembly(fixture('dotnet/Sample')), ...options });

/** Gives each test a client of the sample library. `Sample` stands for the running test's namespace of that name. */
export function useSample() {
  const binding = {};
  beforeAll(async () => void Object.assign(binding, await bindSample()));
  const client = useClient(() => binding);
  return { binding, client, Sample: new Proxy({}, { get: (_, key) => client.Sample[key] }) };
}

export async function collect(items: AsyncIterable<unknown>) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

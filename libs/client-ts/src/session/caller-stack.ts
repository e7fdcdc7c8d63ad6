import { join } from 'node:path';

const ownFolder = join(__dirname, '..');

/**
 * Gives an error the stack of the code that made the call. `site` was made at the call, when that was affordable.
 * Without it, V8 finds the functions that await the promise which this one resolves.
 */
export async function throwToCaller(error: Error, site: Error | undefined): Promise<never> {
  // The promise that adopts this one only subscribes to it in a later job.
  await undefined;
  await undefined;
  const frames = (site ?? new Error()).stack?.split('\n').slice(1) ?? [];
  error.stack = [`${error.name}: ${error.message}`, ...frames.filter((line) => !line.includes(ownFolder))].join('\n');
  throw error;
}

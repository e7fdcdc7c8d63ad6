import { loadContract, locateHost } from '#client';
import { run } from '../harness/index.js';

/** Runs the probe command of a binding's host, and gives its exit code. */
export async function probe(binding: { directory: string }, address: string, ...flags: string[]) {
  const [program, ...args] = (await locateHost(loadContract(binding.directory))).argv;
  return (await run(program, [...args, 'probe', '--listen', address, ...flags])).code;
}

import type { Client } from 'outrigger';
import type { Host } from '../definitions/contenders.js';
import { launchBinding } from '../subjects/launch-binding.js';
import { check } from './operations.js';

type Git = { git_libgit2_init(): Promise<number> };
type MathNet = { MathNet: { Numerics: { Combinatorics: { Combinations(n: number, k: number): Promise<number> } } } };

/** Launches the host's largest binding, and has one call answered. */
export async function askLargest(host: Host): Promise<Client> {
  if (host === 'native') {
    const git = await launchBinding<Git>('native-largest');
    check('git_libgit2_init', await git.git_libgit2_init(), 1);
    return git;
  }
  const math = await launchBinding<MathNet>('dotnet-largest');
  check('Combinations', await math.MathNet.Numerics.Combinatorics.Combinations(5, 2), 10);
  return math;
}

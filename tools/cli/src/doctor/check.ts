import { spawnSync } from 'node:child_process';
import { Contract, type HostChoice, locateHost } from '#client';

/** A kind of library. `windows` is a native DLL. */
export type Language = 'c' | 'c++' | 'dotnet' | 'windows';

/** One thing that `doctor` looks for. */
export interface Check {
  readonly name: string;
  /** The kinds of library that need it. */
  readonly languages: readonly Language[];
  readonly remedy: string;
  /** Says what it found, or throws with what is wrong. */
  run(): string | Promise<string>;
}

/** What a host exits with when it has loaded, and finds its settings wrong. */
const BAD_SETTINGS = 78;

/** Wine's first run makes its prefix, which is slow. */
const TIMEOUT_MS = 180_000;

/** Gives a command's output, if it exits as expected. */
export function execute([program = '', ...args]: readonly string[], expected = 0, env = {}): string {
  const outcome = spawnSync(program, args, { encoding: 'utf8', timeout: TIMEOUT_MS, env: { ...process.env, ...env } });
  if (outcome.error) throw new Error(`Cannot run ${program}: ${outcome.error.message}.`);
  if (outcome.status === expected) return outcome.stdout;
  const said = (outcome.stderr || outcome.stdout).trim().split(/\r?\n/).slice(0, 4).join(' ');
  throw new Error(`${program} ended with ${outcome.signal ?? outcome.status}. ${said}`);
}

/** Checks that the host for a contract with this `library` starts. Gives its command line. */
export async function runHost(library: object, choice?: HostChoice): Promise<string> {
  const { argv, env } = await locateHost(Contract.fromJSON(library), choice);
  execute([...argv, '--no-such-setting', '1'], BAD_SETTINGS, env);
  return argv.join(' ');
}

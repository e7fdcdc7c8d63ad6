import type { ChildProcess, IOType } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { type HostCommand, OutriggerError, startHost } from '#client';
import type { FoundBinding } from '../lookup/find-binding.js';
import { onStopSignal } from './on-stop-signal.js';

/** What a host exits with when it cannot start. */
export const CANNOT_START = 78;

/** Whether a setting holds a path, which a host under Wine sees differently. */
function isPath(name: string, value: unknown): boolean {
  if (name === 'sharedMemory') return value !== 'off';
  return ['library', 'tokenFile', 'tlsCert', 'tlsKey', 'tlsClientCa'].includes(name);
}

/** A host's settings, named in camel case. */
export type Settings = Readonly<Record<string, unknown>>;

/** Starts a host that drains and exits when its standard input ends. */
export function startServedHost(
  host: HostCommand,
  { directory, contract }: FoundBinding,
  given: Settings,
  { env, stdout = 'inherit' }: { env?: NodeJS.ProcessEnv; stdout?: IOType } = {},
): ChildProcess {
  const entries = Object.entries(given)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [
      name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
      host.hostPath && isPath(name, value) ? host.hostPath(String(value)) : String(value),
    ]);
  const settings = { ...Object.fromEntries(entries), supervised: true };
  return startHost({ host, contract, directory, settings, env, output: [stdout, 'inherit'] });
}

/** Passes requests to stop on to a host, waits for its end, and gives the code to exit with. */
export async function superviseHost(host: HostCommand, child: ChildProcess, isWrapped = false): Promise<number> {
  // Windows has no SIGTERM, and a wrapper need not pass one on. The end of the lifeline drains the host too.
  const drain = () => (host.windows || isWrapped ? child.stdin?.end() : child.kill('SIGTERM'));
  const stopListening = onStopSignal(drain, () => child.kill('SIGKILL'));
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    if (code === null) console.error(`The host was ended by ${signal}.`);
    return code ?? 128 + constants.signals[signal];
  } catch (cause) {
    const remedy = `${host.installation ?? ''} Run \`outrigger doctor\`.`.trim();
    const message = `Cannot run ${host.argv[0]}: ${(cause as Error).message}. ${remedy}`;
    throw new OutriggerError('unavailable', message, { cause });
  } finally {
    stopListening();
    child.stdin?.destroy();
  }
}

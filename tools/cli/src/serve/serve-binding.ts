import { once } from 'node:events';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { locateHost, OutriggerError, startHost } from '#client';
import type { FoundBinding } from '../lookup/find-binding.js';
import { onStopSignal } from './on-stop-signal.js';

/** A host's settings, named in camel case, and what chooses the host. */
export type ServeOptions = { command?: string[]; runtime?: string } & Record<string, unknown>;

const paths = ['library', 'tokenFile', 'tlsCert', 'tlsKey', 'tlsClientCa'];

/** Runs a binding's host in the foreground, and gives the code to exit with. */
export async function serveBinding(
  { directory, contract }: FoundBinding,
  { command, runtime, ...given }: ServeOptions,
): Promise<number> {
  const host = await locateHost(contract, { command, runtime });
  const settings = Object.entries(given)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [
      name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
      host.hostPath && paths.includes(name) ? host.hostPath(resolve(String(value))) : String(value),
    ]);
  const child = startHost({
    host,
    contract,
    directory,
    settings: { ...Object.fromEntries(settings), supervised: true },
    output: 'inherit',
  });

  // Windows has no SIGTERM, and a wrapper need not pass one on. The end of the lifeline drains the host too.
  const drain = () => (host.windows || command ? child.stdin?.end() : child.kill('SIGTERM'));
  const stopListening = onStopSignal(drain, () => child.kill('SIGKILL'));
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    if (code === null) console.error(`The host was ended by ${signal}.`);
    return code ?? 128 + constants.signals[signal];
  } catch (cause) {
    const message = `Cannot run ${host.argv[0]}: ${(cause as Error).message}. Run \`outrigger doctor\`.`;
    throw new OutriggerError('unavailable', message, { cause });
  } finally {
    stopListening();
    child.stdin?.destroy();
  }
}

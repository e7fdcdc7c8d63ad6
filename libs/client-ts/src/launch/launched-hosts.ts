import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import type { LaunchOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Dispatcher } from '../client/dispatcher.js';
import type { AttachedHost, HostSource, Loss } from '../client/host-source.js';
import { loadContract } from '../contract/load-contract.js';
import type { Contract } from '../generated/outrigger/v1/contract.js';
import { locateHost } from '../hosts/locate-host.js';
import { settlesWithin } from '../scheduling/settles-within.js';
import { watchSignal } from '../scheduling/watch-signal.js';
import { Session } from '../session/session.js';
import { Mismatch } from '../values/mismatch.js';
import { type Death, describeDeath, detailsOf, quoteStderr, reportCrash } from './crash-report.js';
import { type Exit, HostProcess } from './host-process.js';
import { loadLink, openSession, refusalOf } from './open-session.js';
import { PrivateFolder } from './private-folder.js';
import { startHost } from './start-host.js';

/** The numeric options that are a host's settings. */
const counts = {
  concurrency: 'concurrency',
  maxValueBytes: 'max-value-bytes',
  maxDepth: 'max-depth',
  maxHandles: 'max-handles',
  maxQueuedCalls: 'max-queued-calls',
  maxQueuedBytes: 'max-queued-bytes',
  maxMemory: 'max-memory',
} as const;

/** How long a host whose stream has ended gets to finish dying, and to say why. */
const DYING_MS = 2000;

type Options = LaunchOptions<never>;

/** Hosts that the client starts as its child processes. */
export function launchedHosts(directory: string, options: Options): HostSource {
  const { restart = {}, killAfterMs = 1000 } = options;
  for (const name of Object.keys(counts) as (keyof typeof counts)[]) {
    const value = options[name];
    if (value !== undefined && !(Number.isSafeInteger(value) && value > 0)) {
      throw new Mismatch('a positive integer', value).toError('launch', name);
    }
  }
  return {
    restart: restart && { maxAttempts: 5, minDelayMs: 10, maxDelayMs: 2000, ...restart },
    killAfterMs,
    attach: (client, closed) => launch(client, directory, options, closed),
  };
}

async function launch(
  client: Dispatcher,
  directory: string,
  options: Options,
  closed: AbortSignal,
): Promise<AttachedHost> {
  const { contract } = client.catalog;
  checkShim(contract, directory);
  const host = await locateHost(contract, options);
  const hostPath = host.hostPath ?? String;
  const token = host.windows || process.platform === 'win32' ? randomBytes(32).toString('base64url') : undefined;
  const folder = new PrivateFolder();
  const settings = {
    private: hostPath(folder.path),
    listen: token ? '127.0.0.1:0' : `unix:${folder.socket}`,
    library: options.library && hostPath(resolve(options.library)),
    apartment: options.apartment,
    ...Object.fromEntries(Object.entries(counts).map(([name, flag]) => [flag, options[name as keyof typeof counts]])),
  };
  const env = { ...withoutServeSettings(process.env), ...options.env, OUTRIGGER_TOKEN: token };
  const child = startHost({ host, contract, directory, settings, env, cwd: options.cwd, output: 'pipe' });
  const hostProcess = new HostProcess(child, options.stdio !== 'ignore');
  loadLink();

  let killedBecause: string | undefined;
  const kill = (reason: string): void => {
    killedBecause ??= reason;
    hostProcess.kill();
  };
  const deathOf = (exit: Exit): Death => {
    const { memory } = hostProcess.notices;
    const overrun = memory === undefined ? undefined : { limit: options.maxMemory ?? 0, actual: memory };
    return { ...exit, stderr: hostProcess.stderr, killedBecause, memory: overrun };
  };

  const { startTimeoutMs = 60_000 } = options;
  const timer = setTimeout(
    kill,
    Math.min(startTimeoutMs, 2 ** 31 - 1),
    `startTimeoutMs (${startTimeoutMs}) had passed`,
  );
  const unwatch = watchSignal(closed, () => kill('the client was closed'));
  const address = await Promise.race([hostProcess.ready, hostProcess.exited.then(() => undefined)]);
  const session = address === undefined ? undefined : await openSession(client, { address, token }, closed);
  clearTimeout(timer);
  unwatch();
  if (!(session instanceof Session)) {
    const diedItself = await settlesWithin(session ? DYING_MS / 4 : 0, hostProcess.exited);
    const death = deathOf(await hostProcess.stop());
    folder.remove();
    if (session && !diedItself) throw refusalOf(address ?? '', session);
    throw startFailure(contract.name, host.argv[0], death, hostProcess.notices.failed);
  }

  let stopped = false;
  void session.ended.then(async ({ details, status }) => {
    if (session.leaving || (await settlesWithin(DYING_MS, hostProcess.exited))) return;
    kill(`its connection broke: ${details} (${status})`);
  });
  const lost = new Promise<Loss>((resolve) => {
    void hostProcess.exited.then(async (exit) => {
      // Results that it sent before it died may still be on their way in.
      if (!stopped) await settlesWithin(DYING_MS / 4, session.ended);
      if (!stopped) resolve(reportCrash(deathOf(exit), session.calls.values(), folder.readJournal()));
      folder.remove();
    });
  });
  const stop = async (): Promise<OutriggerError | undefined> => {
    stopped = true;
    const exit = await hostProcess.stop();
    folder.remove();
    return exit.exitCode === 0 ? undefined : reportCrash(deathOf(exit), [], () => 'unknown').error;
  };
  const pid = host.windows && process.platform !== 'win32' ? child.pid : undefined;
  return { session, pid, lost, kill, stop };
}

/** A shim's symbols only mean what its own contract says, so one that was generated anew must not be loaded. */
function checkShim(contract: Contract, directory: string): void {
  if (contract.library?.$case !== 'native' || !contract.library.value.shim) return;
  if (loadContract(directory).digest === contract.digest) return;
  const message = `The binding in ${directory} has changed since this program loaded it. Restart the program.`;
  throw new OutriggerError('contract_mismatch', message);
}

/** These variables are meant for a served host beside this program, and would lock the client out of its own. */
function withoutServeSettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const isForServing = (name: string): boolean => /^OUTRIGGER_(TOKEN|TLS_|LIBRARY$|SUPERVISED$)/.test(name);
  return Object.fromEntries(Object.entries(env).filter(([name]) => !isForServing(name)));
}

function startFailure(name: string, program: string, death: Death, said: string | undefined): OutriggerError {
  const cause = death.spawnError;
  const reason = cause
    ? `${program} cannot be run (${cause.message}). Check the \`command\` and \`cwd\` options, and run \`outrigger doctor\`.`
    : (said ?? `the host ${describeDeath(death)} before it had loaded the library.${quoteStderr(death)}`);
  return new OutriggerError('unavailable', `Cannot launch ${name}: ${reason}`, { ...detailsOf(death), cause });
}

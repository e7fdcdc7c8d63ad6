import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import { describeException, type HostCommand, isKnownException } from '#client';
import type { FoundBinding } from '../lookup/find-binding.js';
import { createLog } from '../output/log.js';
import { HiddenHostOutput } from './hidden-host-output.js';
import { type AccessSettings, accessFor } from './relay/access.js';
import { ListenAddress } from './relay/listen-address.js';
import { Relay } from './relay/relay.js';
import { StartRefusal } from './relay/start-refusal.js';
import { CANNOT_START, type Settings, startServedHost, superviseHost } from './served-host.js';

/** A host's settings, with the types of those that the relay takes over. */
export type RelayedSettings = Settings & AccessSettings & { readonly listen: string; readonly logLevel?: string };

/** The variables of those settings. The host must not act on them, and the library must not see the token. */
const RELAY_VARIABLES = /^OUTRIGGER_(LISTEN$|TOKEN|TLS_|INSECURE$)/i;

/** What a shell reports for a Linux host that aborts. It stands for every exception, where codes have 8 bits. */
const CRASHED = 134;

/** Serves a host that only listens on loopback TCP, with a relay in front of it. Gives the code to exit with. */
export async function serveBehindRelay(host: HostCommand, binding: FoundBinding, given: RelayedSettings) {
  try {
    return await serve(host, binding, given);
  } catch (error) {
    if (!(error instanceof StartRefusal)) throw error;
    console.error(`outrigger-host: ${error.message}`);
    return CANNOT_START;
  }
}

async function serve(host: HostCommand, binding: FoundBinding, given: RelayedSettings): Promise<number> {
  const { listen, tokenFile, tlsCert, tlsKey, tlsClientCa, insecure, ...settings } = given;
  const log = createLog(settings.logLevel);
  const address = await ListenAddress.parse(listen);
  const relay = new Relay(address, accessFor(address, { tokenFile, tlsCert, tlsKey, tlsClientCa, insecure }), log);
  await address.makeVacant();

  const token = randomBytes(32).toString('base64url');
  const inherited = Object.entries(process.env).filter(([name]) => !RELAY_VARIABLES.test(name));
  const env = { ...Object.fromEntries(inherited), ...defaultSharedMemory(host, address), OUTRIGGER_TOKEN: token };
  const child = startServedHost(host, binding, { ...settings, listen: '127.0.0.1:0' }, { env, stdout: 'pipe' });
  const output = new HiddenHostOutput(child.stdout as Readable);
  const exited = superviseHost(host, child);
  try {
    const hidden = await Promise.race([output.address, exited]);
    if (typeof hidden === 'string') {
      const bound = await relay.listen({ address: hidden, token });
      console.log(`listening on ${bound}`);
      log('info', `Relaying ${bound} to the host on ${hidden}.`);
    }
    await exited;
  } finally {
    // If the relay could not listen, the host is still running.
    child.stdin?.destroy();
    await exited.catch(() => {});
    await Promise.all([relay.close(), output.finish()]);
  }
  return reportEnd(host, await exited, output);
}

/**
 * Clients share memory in the socket's folder, which the hidden host cannot know. It is told by a
 * variable, since `--shared-memory` then wins, and a host of an older release ignores it.
 */
function defaultSharedMemory(host: HostCommand, { folder }: ListenAddress): NodeJS.ProcessEnv {
  return folder === undefined ? {} : { OUTRIGGER_SHARED_MEMORY: host.hostPath?.(folder) ?? folder };
}

/** Says why a host ended, unless it has said so itself. Gives the code to exit with. */
function reportEnd(host: HostCommand, code: number, output: HiddenHostOutput): number {
  const exception = output.exception ?? (isKnownException(code) ? code : undefined);
  if (exception !== undefined) {
    console.error(`The host was ended by ${describeException(exception)}.`);
    return process.platform === 'win32' ? exception : CRASHED;
  }
  // A Wine that cannot run the program only exits, often with nothing on its standard error.
  if (output.hasListened || code === 0 || code === CANNOT_START || code > 128 || !host.installation) return code;
  throw new StartRefusal(
    `the host exited with code ${code} before it had loaded the library. ` +
      `\`outrigger doctor windows\` tells whether Wine can run it. If not: ${host.installation}`,
  );
}

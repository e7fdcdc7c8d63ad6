import { resolve } from 'node:path';
import type { LaunchOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import { codePageOf, ENCODING_FORMS } from '../contract/code-page.js';
import type { Contract } from '../generated/outrigger/v1/contract.js';
import type { HostCommand } from '../hosts/host-command.js';
import { Mismatch } from '../values/mismatch.js';
import type { PrivateFolder } from './private-folder.js';
import type { StartOptions } from './start-host.js';

// These functions turn the options of `launch()` into the settings that `host.proto` lists.

type Options = LaunchOptions<never>;

/** The numeric options that are passed on to the host, each with the name of its flag. */
const numericFlags = [
  ['concurrency', 'concurrency'],
  ['maxValueBytes', 'max-value-bytes'],
  ['maxDepth', 'max-depth'],
  ['maxHandles', 'max-handles'],
  ['maxQueuedCalls', 'max-queued-calls'],
  ['maxQueuedBytes', 'max-queued-bytes'],
  ['maxMemory', 'max-memory'],
] as const;

/** Throws unless each numeric option that is given is a positive integer. */
export function checkNumericOptions(options: Options): void {
  for (const [name] of numericFlags) {
    const value = options[name];
    if (value !== undefined && !(Number.isSafeInteger(value) && value > 0)) {
      throw new Mismatch('a positive integer', value).toError('launch', name);
    }
  }
}

/**
 * Throws if an `encoding` option names no code page, or if the library has no narrow text. `member`
 * is what was given the option, for messages.
 */
export function checkEncoding(contract: Contract, encoding: Options['encoding'], member: string): void {
  if (encoding === undefined) return;
  if (codePageOf(encoding) === undefined) throw new Mismatch(ENCODING_FORMS, encoding).toError(member, 'encoding');
  if (contract.library?.$case !== 'dotnet') return;
  const message = `${member}: encoding is for a native library's narrow text, and .NET has none. Leave it out.`;
  throw new OutriggerError('invalid_argument', message, { member, parameter: 'encoding' });
}

/**
 * A launched host's flags. With a token it listens on loopback TCP, and otherwise on a socket in
 * its private folder.
 */
export function hostSettings(
  command: HostCommand,
  options: Options,
  folder: PrivateFolder,
  token: string | undefined,
): StartOptions['settings'] {
  const hostPath = command.hostPath ?? resolve;
  return {
    private: hostPath(folder.path),
    listen: token ? '127.0.0.1:0' : `unix:${folder.socket}`,
    library: options.library && hostPath(options.library),
    apartment: options.apartment,
    'code-page': options.encoding === undefined ? undefined : codePageOf(options.encoding),
    ...Object.fromEntries(numericFlags.map(([name, flag]) => [flag, options[name]])),
  };
}

/**
 * A launched host's environment. It leaves out the variables that are meant for a served host
 * running beside this program, since they would lock the client out of its own host.
 */
export function hostEnvironment(options: Options, token: string | undefined): NodeJS.ProcessEnv {
  const forServing = /^OUTRIGGER_(TOKEN|TLS_|LIBRARY$|SUPERVISED$)/;
  const inherited = Object.entries(process.env).filter(([name]) => !forServing.test(name));
  return { ...Object.fromEntries(inherited), ...options.env, OUTRIGGER_TOKEN: token };
}

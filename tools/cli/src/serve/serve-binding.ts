import { checkEncoding, codePageOf, locateHost } from '#client';
import type { FoundBinding } from '../lookup/find-binding.js';
import { type RelayedSettings, serveBehindRelay } from './serve-behind-relay.js';
import { startServedHost, superviseHost } from './served-host.js';

/** A host's settings, named in camel case, and what chooses the host. */
export type ServeOptions = { command?: string[]; runtime?: string; encoding?: string } & RelayedSettings;

/** Runs a binding's host in the foreground, and gives the code to exit with. */
export async function serveBinding(
  binding: FoundBinding,
  { command, runtime, encoding, ...given }: ServeOptions,
): Promise<number> {
  checkEncoding(binding.contract, encoding, 'serve');
  const settings = { ...given, codePage: encoding === undefined ? undefined : codePageOf(encoding) };
  const host = await locateHost(binding.contract, { command, runtime });
  if (host.loopbackOnly) return serveBehindRelay(host, binding, settings);
  return superviseHost(host, startServedHost(host, binding, settings), command !== undefined);
}

import { existsSync } from 'node:fs';
import { OutriggerError } from '../api/outrigger-error.js';

/** The host that an environment variable names, if it is set. Throws if there is no such file. */
export function hostFromEnvironment(variable: string): string | undefined {
  const host = process.env[variable];
  if (!host || existsSync(host)) return host || undefined;
  throw new OutriggerError('unavailable', `${variable} names ${host}, which does not exist. Correct or unset it.`);
}

import { OutriggerError } from '../api/outrigger-error.js';

/**
 * The error for something that the client itself finds to be past a limit. `what` names the
 * quantity, and `option` the setting that limits it.
 */
export function limitError(
  member: string,
  what: string,
  option: string,
  limit: number,
  actual: number,
): OutriggerError {
  const message = `${member}: ${what} is ${actual}, and ${option} allows ${limit}.`;
  return new OutriggerError('limit', message, { member, option, limit, actual });
}

import { type ErrorCode as Code, OutriggerError } from '../api/outrigger-error.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { ErrorCode, type Failure } from '../generated/outrigger/v1/host.js';

const codes: Partial<Record<ErrorCode, Code>> = {
  [ErrorCode.LIBRARY]: 'library',
  [ErrorCode.INVALID_ARGUMENT]: 'invalid_argument',
  [ErrorCode.DISPOSED]: 'disposed',
  [ErrorCode.CANCELLED]: 'aborted',
  [ErrorCode.OVERFLOW]: 'overflow',
  [ErrorCode.LIMIT]: 'limit',
};

/** The error for a host's failure. What the library itself said is the message, unchanged. */
export function errorOf(failure: Failure, member?: string, signature?: Signature): OutriggerError {
  const code = codes[failure.code] ?? 'unavailable';
  const index = failure.parameter;
  const parameter = index === undefined ? undefined : signature?.parameters[index]?.name || `arg${index}`;
  const context = [member, parameter && `parameter ${parameter}`].filter(Boolean).join(', ');
  const text = failure.message || failure.type;
  const limited = code === 'limit' || code === 'overflow';
  return new OutriggerError(code, code === 'library' || !context ? text : `${context}: ${text}`, {
    member,
    parameter,
    expected: failure.expected || undefined,
    type: failure.type || undefined,
    remoteStack: failure.stack || undefined,
    cause: failure.cause && errorOf({ ...failure.cause, code: failure.code }),
    status: failure.status === undefined ? undefined : Number(failure.status),
    errno: failure.errorNumber,
    reason: code === 'disposed' ? 'disposed' : undefined,
    ...(limited && { option: failure.option, limit: failure.limit, actual: failure.actual }),
  });
}

/** The error for something that the client itself finds to be past a limit. */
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

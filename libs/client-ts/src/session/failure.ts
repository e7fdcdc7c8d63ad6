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
  [ErrorCode.JUMPED]: 'library',
  [ErrorCode.CRASHED]: 'crashed',
};

/** The `type` of the error for a call that the library left by a jump. */
const JUMP = 'longjmp';

/** Whether this is the error of such a call. The callback that made the call has been left too. */
export function isJump(error: unknown): boolean {
  return error instanceof OutriggerError && error.code === 'library' && error.type === JUMP;
}

/**
 * Turns a failure that the host reported into an error. If the library itself failed, its own words
 * are the message, unchanged.
 */
export function errorFromFailure(failure: Failure, member?: string, signature?: Signature): OutriggerError {
  const code = codes[failure.code] ?? 'unavailable';
  const index = failure.parameter;
  const parameter = index === undefined ? undefined : signature?.parameters[index]?.name || `arg${index}`;
  const context = [member, parameter && `parameter ${parameter}`].filter(Boolean).join(', ');
  const text = failure.message || failure.type;
  const limited = code === 'limit' || code === 'overflow';
  return new OutriggerError(code, failure.code === ErrorCode.LIBRARY || !context ? text : `${context}: ${text}`, {
    member,
    parameter,
    expected: failure.expected || undefined,
    type: failure.code === ErrorCode.JUMPED ? JUMP : failure.type || undefined,
    remoteStack: failure.stack || undefined,
    cause: failure.cause && errorFromFailure({ ...failure.cause, code: failure.code }),
    status: failure.status === undefined ? undefined : Number(failure.status),
    errno: failure.errorNumber,
    lastError: failure.lastError,
    reason: code === 'disposed' ? 'disposed' : undefined,
    ...(limited && { option: failure.option, limit: failure.limit, actual: failure.actual }),
  });
}

import { type Member, type Parameter, Role, type Signature } from '../generated/outrigger/v1/contract.js';
import type { Catalog } from './catalog.js';

/**
 * A parameter, its index in the signature, and its name: the library's, or `arg<index>` if it has
 * none.
 */
export interface Placed {
  readonly index: number;
  readonly name: string;
  readonly parameter: Parameter;
}

/** The parameters that a caller passes, or that a callback receives. */
export function visibleParameters(signature: Signature | undefined): Placed[] {
  return withRole(signature, Role.UNSPECIFIED);
}

/**
 * The signature as the library's manual has it, in which the caller also passes the lengths that
 * the host can supply. Undefined if there are none.
 */
export function withLengths(catalog: Catalog, signature: Signature | undefined): Signature | undefined {
  const isOptional = ({ role, type }: Parameter) => role === Role.LENGTH && catalog.numeric(type) !== undefined;
  if (!signature?.parameters.some(isOptional)) return undefined;
  const parameters = signature.parameters.map((each) =>
    isOptional(each) ? { ...each, role: Role.UNSPECIFIED } : each,
  );
  return { ...signature, parameters };
}

/** An error code that the host can read right after a call: C's `errno`, or Windows' last error. */
export type CapturedCode = 'errno' | 'lastError';

/**
 * The error codes that come back in a member's result object. A member with a check has none there,
 * since it reports them in its rejection.
 */
export function reportedCodes(member: Member | undefined): CapturedCode[] {
  const codes: CapturedCode[] = [];
  if (!member || member.check) return codes;
  if (member.capturesErrno) codes.push('errno');
  if (member.capturesLastError) codes.push('lastError');
  return codes;
}

/**
 * The parameters that come back in the result object. One called `result`, `errno` or `then`, or
 * like one of the `codes` beside it, gets a trailing `_`.
 */
export function outputsOf(signature: Signature | undefined, codes: readonly CapturedCode[] = []): Placed[] {
  const taken = ['result', 'errno', 'then', ...codes];
  return withRole(signature, Role.OUTPUT).map((output) =>
    taken.includes(output.name) ? { ...output, name: `${output.name}_` } : output,
  );
}

function withRole(signature: Signature | undefined, role: Role): Placed[] {
  return (signature?.parameters ?? [])
    .map((parameter, index) => ({ index, name: parameter.name || `arg${index}`, parameter }))
    .filter(({ parameter }) => parameter.role === role);
}

import { type Parameter, Role, type Signature } from '../generated/outrigger/v1/contract.js';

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
 * The parameters that come back in the result object. One called `result`, `errno` or `then` gets a
 * trailing `_`.
 */
export function outputsOf(signature: Signature | undefined): Placed[] {
  return withRole(signature, Role.OUTPUT).map((output) =>
    ['result', 'errno', 'then'].includes(output.name) ? { ...output, name: `${output.name}_` } : output,
  );
}

function withRole(signature: Signature | undefined, role: Role): Placed[] {
  return (signature?.parameters ?? [])
    .map((parameter, index) => ({ index, name: parameter.name || `arg${index}`, parameter }))
    .filter(({ parameter }) => parameter.role === role);
}

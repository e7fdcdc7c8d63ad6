import { Metadata, type StatusObject, status } from '@grpc/grpc-js';
import { OutriggerError } from '#client';
import { UnrepresentableError } from '../codecs/codec.js';

const codes: Record<OutriggerError['code'], status> = {
  library: status.UNKNOWN,
  invalid_argument: status.INVALID_ARGUMENT,
  disposed: status.NOT_FOUND,
  // Not UNAVAILABLE, which clients retry: the call may have run, and may crash the host again.
  crashed: status.INTERNAL,
  timeout: status.DEADLINE_EXCEEDED,
  aborted: status.CANCELLED,
  overflow: status.RESOURCE_EXHAUSTED,
  limit: status.RESOURCE_EXHAUSTED,
  unavailable: status.UNAVAILABLE,
  unauthenticated: status.UNAUTHENTICATED,
  contract_mismatch: status.FAILED_PRECONDITION,
};

/** Clients refuse trailers past 8 KiB, and percent-encoding can make nine bytes of a character. */
const MAX_DETAILS = 700;

/** The gRPC status for an error. The client's own code, and what the library reported, go in the trailers. */
export function statusOf(error: unknown): StatusObject {
  const metadata = new Metadata();
  const message = error instanceof Error ? error.message : String(error);
  const cut = message.length > MAX_DETAILS ? `${message.slice(0, MAX_DETAILS)}…` : message;
  const details = cut.replace(/\p{Surrogate}/gu, '\uFFFD');
  if (!(error instanceof OutriggerError)) {
    return { code: error instanceof UnrepresentableError ? status.OUT_OF_RANGE : status.INTERNAL, details, metadata };
  }
  const facts = {
    code: error.code,
    type: error.type,
    status: error.status,
    errno: error.errno,
    'last-error': error.lastError,
  };
  for (const [key, value] of Object.entries(facts)) {
    if (value === undefined) continue;
    const printable = String(value).replace(/[^ -~]/g, '?');
    metadata.set(`outrigger-${key}`, printable.slice(0, 200));
  }
  return { code: codes[error.code], details, metadata };
}

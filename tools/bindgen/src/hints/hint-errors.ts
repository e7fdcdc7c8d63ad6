import type { Member } from '#client';
import type { FunctionHint } from '../config/native-hints-schema.js';
import { HintMismatch, type HintTracker } from './hint-tracker.js';
import type { Lookup } from './lookup.js';

/** Applies the `errno` and `lastError` hints. `path` names their entry in messages. */
export function hintErrorCodes(
  member: Member,
  { errno, lastError, path }: FunctionHint & { readonly path: string },
  lookup: Lookup,
  tracker: HintTracker,
): void {
  if (errno !== undefined) {
    tracker.attempt(`${path}.errno`, () => {
      const reason = errno && lookup.exports.explainUnreachableRuntime();
      if (reason) {
        throw new HintMismatch(
          `errno cannot be read, because ${reason}. Use 'lastError', or the DLL's own error function.`,
        );
      }
      member.capturesErrno = errno;
    });
  }
  if (lastError !== undefined) {
    tracker.attempt(`${path}.lastError`, () => {
      if (lastError && lookup.draft.types.target.system !== 'win32') {
        throw new HintMismatch("only Windows has a last error. For a Linux library, use 'errno'.");
      }
      member.capturesLastError = lastError;
    });
  }
}

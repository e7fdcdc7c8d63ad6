import { type Member, StatusCheck, Success } from '#client';
import type { FunctionHint } from '../config/native-hints-schema.js';
import { classTargetOf, integerSize, isIntegral, pointerViewOf } from '../contract/type-queries.js';
import { HintContext } from './hint-context.js';
import { HintMismatch } from './hint-tracker.js';
import type { Lookup } from './lookup.js';

const SUCCESS_RULES = { 'non-zero': Success.NON_ZERO, 'non-negative': Success.NON_NEGATIVE, hresult: Success.HRESULT };

/** Turns a `check` hint into the contract's status check. */
export function checkOf(
  { signature }: Member,
  hint: NonNullable<FunctionHint['check']>,
  lookup: Lookup,
): StatusCheck | undefined {
  if (hint === false) return undefined;
  const { types } = lookup.draft;
  const { ok, message } = typeof hint === 'string' || Array.isArray(hint) ? { ok: hint, message: undefined } : hint;
  const result = signature?.result ?? 0;
  const kind = types.at(result).$case;
  const isAddress = pointerViewOf(types, result) !== undefined || ['sequence', 'optional', 'function'].includes(kind);
  // Windows has a second failed pointer, INVALID_HANDLE_VALUE. No address in its hosts is negative.
  const suitsAddress = ok === 'non-zero' || (ok === 'non-negative' && types.target.system === 'win32');
  if (!isIntegral(types, result) && !(isAddress && suitsAddress)) {
    throw new HintMismatch(
      isAddress ? "a pointer can only be checked with 'non-zero'." : 'the function returns no status.',
    );
  }
  const described = types.at(result);
  const integer = described.$case === 'enumeration' ? described.value.underlying : result;
  if (ok === 'hresult' && integerSize(types, integer) !== 4) {
    throw new HintMismatch('the function returns no HRESULT, which is a 32-bit integer.');
  }
  const success = typeof ok === 'string' ? SUCCESS_RULES[ok] : Success.LISTED;
  const values = typeof ok === 'string' ? [] : ok.map((value) => lookup.integer(value));
  return StatusCheck.fromPartial({ success, values, ...(message && messageFunctionOf(message, lookup)) });
}

/**
 * Finds the function that describes a failure. `path` is its name, which may be followed by a field
 * of the struct that it returns.
 */
function messageFunctionOf(path: string, lookup: Lookup): Partial<StatusCheck> {
  const { types, members } = lookup.draft;
  const [name = '', field] = path.split('.');
  const needs = `take a status, a handle or nothing, and return ${field ? 'a pointer to a struct' : 'text'}`;
  const message = lookup.callee(name, needs, ({ signature }) => {
    const result = signature?.result ?? 0;
    const fits = field ? classTargetOf(types, result) !== undefined : types.at(result).$case === 'text';
    return fits && (signature?.parameters.length ?? 0) <= 1;
  });
  if (!field) return { message };
  const kind = types.at(classTargetOf(types, members[message]?.signature?.result ?? 0) ?? 0);
  const fields = kind.$case === 'classType' ? kind.value.fields : [];
  const messageField = new HintContext(lookup, 'field', fields).indexOf(field);
  if (types.at(fields[messageField]?.type ?? 0).$case !== 'text') {
    throw new HintMismatch(`the field '${field}' is not text.`);
  }
  return { message, messageField };
}

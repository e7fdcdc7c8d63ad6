import { createHash } from 'node:crypto';
import { Contract, Primitive, Success } from '#client';

/**
 * Returns the text of `contract.json`, with its format version and digest, and without doc
 * comments. Each item is on one line, which keeps diffs readable.
 */
export function emitContract(contract: Contract): string {
  const stored = Contract.fromJSON(
    JSON.parse(stringify(Contract.toJSON({ ...contract, formatVersion: oldestFormatFor(contract), digest: '' }))),
  );
  stored.digest = createHash('sha256').update(Contract.encode(stored).finish()).digest('hex');
  const fields = Object.entries(Contract.toJSON(stored) as object).map(([key, value]) => {
    const text = Array.isArray(value)
      ? `[\n${value.map((item) => `    ${stringify(item)}`).join(',\n')}\n  ]`
      : stringify(value);
    return `  "${key}": ${text}`;
  });
  return `{\n${fields.join(',\n')}\n}\n`;
}

/**
 * A contract is written in the oldest format that can hold it, so that hosts which are already
 * deployed go on serving it. All else that version 2 added comes only with a target.
 */
function oldestFormatFor({ library, types, members }: Contract): number {
  if (library?.$case !== 'native') return 1;
  if (types.some(({ kind }) => kind?.$case === 'function' && kind.value.unwinds)) return 3;
  const usesVersion2 =
    library.value.target !== undefined ||
    library.value.codePage !== undefined ||
    types.some(({ kind }) => kind?.$case === 'primitive' && kind.value === Primitive.GUID) ||
    members.some(({ check }) => check?.success === Success.HRESULT);
  return usesVersion2 ? 2 : 1;
}

function stringify(message: unknown): string {
  return JSON.stringify(message, (key, value) => {
    if (key === 'doc') return undefined;
    // JSON cannot hold -0, NaN or infinity, so protobuf's JSON mapping takes them as strings.
    if (Object.is(value, -0)) return '-0';
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  });
}

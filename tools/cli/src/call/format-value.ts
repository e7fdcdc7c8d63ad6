import { inspect, types } from 'node:util';

/** A result as JSON, in the forms that `call` also reads. A bigint is written with all its digits. */
export function formatValue(value: unknown): string {
  if (value === undefined || value === null) return 'null';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && !Number.isFinite(value)) return `"${value}"`;
  if (typeof value !== 'object' && typeof value !== 'function') return JSON.stringify(value);
  if ('$dispose' in value) return formatValue({ $handle: inspect(value) });
  if (types.isUint8Array(value)) return formatValue({ $hex: Buffer.from(value).toString('hex') });
  if (types.isDate(value)) return formatValue({ $date: value.toISOString() });
  if (types.isMap(value)) return formatValue({ $map: [...value] });
  if (Array.isArray(value) || types.isTypedArray(value))
    return `[${Array.from<unknown>(value).map(formatValue).join(',')}]`;
  const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${formatValue(item)}`);
  return `{${entries.join(',')}}`;
}

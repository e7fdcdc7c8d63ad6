import { type Catalog, isWindowsDll, type Member, Primitive, visibleParameters, withLengths } from '#client';
import { parseValue } from './parse-value.js';

export interface Arguments {
  readonly values: readonly unknown[];
  /** Those of the values that the library may write to. */
  readonly outputs: ReadonlySet<unknown>;
}

/** What a parameter wants, as far as that changes how a word on the command line is read. */
type Want = 'text' | 'bytes' | 'number' | 'scalar' | 'anything';

/** Turns words into values. A shell eats quotes, so where the overloads agree on a parameter, that guides the reading. */
export function readArguments(catalog: Catalog, overloads: readonly Member[], words: readonly string[]): Arguments {
  const outputs = new Set<unknown>();
  const lists = overloads.map(({ signature }) => {
    const full = visibleParameters(withLengths(catalog, signature));
    return (full.length > 0 && full.length === words.length ? full : visibleParameters(signature)).map(
      ({ parameter }) => parameter,
    );
  });
  const wantAt = (position: number): Want => {
    const wants = new Set(lists.flatMap((list) => (list[position] ? wantOf(catalog, list[position].type) : [])));
    const [want = 'anything'] = wants;
    return wants.size === 1 ? want : 'anything';
  };
  const fit = (value: unknown, position: number) =>
    typeof value === 'string' && wantAt(position) === 'bytes' ? Buffer.from(value) : value;

  const takesHandleAt = (position: number) =>
    isWindowsDll(catalog.contract) && lists.some((list) => catalog.kind(list[position]?.type ?? 0).$case === 'pointer');

  const values = words.map((word, position) => {
    // Windows' handles are pointers, and some are constants, such as HKEY_CURRENT_USER.
    const sentinel = takesHandleAt(position) ? bigintOf(catalog, word) : undefined;
    return sentinel ?? read(catalog, word, wantAt(position), outputs);
  });
  const [only] = values;
  const takesOneArray = lists.some(([first, second]) => {
    const standsAlone = !second || second.optional || second.rest;
    return first && standsAlone && ['bytes', 'anything'].includes(wantOf(catalog, first.type));
  });
  const isList = values.length === 1 && Array.isArray(only) && !takesOneArray;
  return { values: (isList ? only : values).map(fit), outputs };
}

function read(catalog: Catalog, word: string, want: Want, outputs: Set<unknown>): unknown {
  const isTextual = want === 'text' || want === 'bytes';
  try {
    const value = parseValue(word, outputs);
    return isTextual && typeof value !== 'object' && typeof value !== 'string' ? word : value;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    if (want !== 'text' && /^\s*[[{]/.test(word)) throw new Error(`${word} is not valid JSON: ${error.message}`);
  }
  if (want !== 'number') return word;
  if (/^(NaN|-?Infinity|0x[\da-f]{1,13})$/i.test(word)) return Number(word);
  return constantNamed(catalog, word) ?? word;
}

/** The bigint that a word spells, as `5n` does, or that it names. */
function bigintOf(catalog: Catalog, word: string): bigint | undefined {
  const value = /^-?\d+n$/.test(word) ? BigInt(word.slice(0, -1)) : constantNamed(catalog, word);
  return typeof value === 'bigint' ? value : undefined;
}

function constantNamed(catalog: Catalog, name: string): unknown {
  const { value } = catalog.contract.constants.find((constant) => catalog.pathOf(constant).join('.') === name) ?? {};
  return value?.$case === 'bigInteger' ? BigInt(value.value) : value?.value;
}

function wantOf(catalog: Catalog, type: number): Want {
  const kind = catalog.kind(type);
  const bytesIf = (element: number) => (element === 0 || catalog.numeric(element)?.bytes === 1 ? 'bytes' : 'anything');
  if (catalog.numeric(type)) return 'number';
  switch (kind.$case) {
    case 'text':
      return 'text';
    case 'optional':
      return wantOf(catalog, kind.value.value);
    case 'sequence':
      return bytesIf(kind.value.element);
    case 'pointer':
      return bytesIf(kind.value.target);
    case 'primitive':
      if ([Primitive.CHARACTER, Primitive.DECIMAL, Primitive.GUID].includes(kind.value)) return 'text';
      return kind.value === Primitive.ANY ? 'anything' : 'scalar';
    case 'classType':
    case 'cell':
      return 'scalar';
    default:
      return 'anything';
  }
}

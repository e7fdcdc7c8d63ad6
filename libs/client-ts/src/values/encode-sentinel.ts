import type { Target } from '../generated/outrigger/v1/contract.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { EncodeContext } from './encode-context.js';

type Range = readonly [first: bigint, last: bigint];

/** The addresses that a C library on any system may give a special meaning, such as -1. */
const SENTINELS: readonly Range[] = [[-4096n, 4096n]];

/** Windows also passes resource ids as addresses, and registry keys, whether signed or not. */
const WINDOWS_SENTINELS: readonly Range[] = [
  [-4096n, 0xffffn],
  [0x8000_0000n, 0x8000_00ffn],
  [-0x8000_0000n, -0x7fff_ff01n],
];

/** Encodes a bigint that is a sentinel address. No other number is accepted as an address. */
export function encodeSentinel(value: unknown, { catalog }: EncodeContext): Value | undefined {
  if (typeof value !== 'bigint') return undefined;
  const { library } = catalog.contract;
  const target = library?.$case === 'native' ? library.value.target : undefined;
  const isWindows = target?.system === 'win32';
  const address = isWindows ? asSigned(value, target) : value;
  const ranges = isWindows ? WINDOWS_SENTINELS : SENTINELS;
  const fits = ranges.some(([first, last]) => address >= first && address <= last);
  return fits ? { kind: { $case: 'int64', value: address } } : undefined;
}

/** Windows' manuals also write -1 with all of a pointer's bits set, as in 0xFFFFFFFF. */
function asSigned(address: bigint, { pointerSize }: Target): bigint {
  const bits = pointerSize * 8;
  return BigInt.asUintN(bits, address) === address ? BigInt.asIntN(bits, address) : address;
}

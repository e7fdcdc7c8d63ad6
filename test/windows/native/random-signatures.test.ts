import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe } from 'vitest';
import { clang, compileDll, onWindows, windowsRuntimes } from '../../harness/windows.js';
import { testRandomSignatures } from '../../property/random-signatures.js';
import { type Shape, type Signature, signaturesFor } from '../../property/shapes.js';

const clangVersion = Number.parseInt(execFileSync(clang, ['-dumpversion'], { encoding: 'utf8' }), 10);

const isStruct = (shape: Shape) => 'members' in shape;

function isAligned(shape: Shape): boolean {
  if (shape.kind === 'array') return isAligned(shape.element);
  return (
    isStruct(shape) && (shape.attribute.includes('aligned(16)') || shape.members.some((each) => isAligned(each.shape)))
  );
}

/**
 * The host follows Microsoft's compiler, and on x86 clang has done the same only since version 19.
 * Before, it gave `__fastcall` registers to a 64-bit integer and to a result's address, and passed a
 * struct by value if only something inside it was over-aligned.
 */
function oldClangAgrees({ parameters, result, convention }: Signature) {
  const alignedInside = (shape: Shape) => isAligned(shape) && !shape.attribute.includes('aligned(16)');
  if (parameters.some(alignedInside)) return false;
  const isWideInteger = (shape: Shape) => shape.kind === 'scalar' && shape.family !== 'real' && shape.size === 64;
  return convention !== '__fastcall' || !(isStruct(result) || parameters.some(isWideInteger));
}

/** Whether a shape has bit-fields where MinGW and libclang disagree. `bind` refuses those; see layouts.test.ts. */
function isDisputed(shape: Shape): boolean {
  if (shape.kind === 'array') return isDisputed(shape.element);
  if (!isStruct(shape)) return false;
  const members = shape.members.map((each) => each.shape);
  const isTight = shape.kind === 'union' || shape.attribute.includes('packed');
  return members.some(isDisputed) || (isTight && members.some((each) => each.isBitField && each.size > 8));
}

describe.each(windowsRuntimes.flatMap((runtime) => ['gnu', 'microsoft'].map((abi) => [runtime, abi])))(
  'on %s, with the %s ABI',
  (runtime, abi) => {
    const is32Bit = runtime === 'win-x86';
    const all = fc
      .tuple(
        signaturesFor({ long: 32, pointer: is32Bit ? 32 : 64, longDouble: abi === 'gnu' ? 128 : 64 }),
        fc.constantFrom('__cdecl', '__stdcall', '__fastcall'),
      )
      .map(([signature, convention]) => ({ ...signature, convention }));
    const usesOldClang = is32Bit && abi === 'microsoft' && clangVersion < 19;
    const isComparable = (signature: Signature) =>
      abi === 'gnu'
        ? ![signature.result, ...signature.parameters].some(isDisputed)
        : !usesOldClang || oldClangAgrees(signature);

    testRandomSignatures({
      name: `random-${runtime}-${abi}`,
      count: Number(process.env.OUTRIGGER_TEST_COUNT ?? 120),
      signatures: all.filter(isComparable),
      prefix: '__declspec(dllexport)',
      compile: (name, source) => compileDll(name, [source], { runtime, abi, flags: ['-O0', '-w', '-std=gnu11'] }),
      launchOptions: onWindows,
    });
  },
);

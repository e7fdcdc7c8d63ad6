// 32-bit Windows has several calling conventions. Every other target has one, and its compilers
// ignore `__stdcall` and its like.
import { CallingConvention, type Signature } from '#client';
import type { Type } from '../clang/cursor.js';
import { ClangConvention, TypeKind } from '../clang/kinds.js';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import { UnbindableError } from '../errors/unbindable-error.js';
import type { Decoration } from '../libraries/exports.js';
import { hasConventions, keywordOf } from '../target/conventions.js';
import type { Target } from '../target/target.js';

const X86_CONVENTIONS: Partial<Record<ClangConvention, CallingConvention>> = {
  [ClangConvention.Stdcall]: CallingConvention.STDCALL,
  [ClangConvention.Fastcall]: CallingConvention.FASTCALL,
  [ClangConvention.Thiscall]: CallingConvention.THISCALL,
};
const STACK_SLOT_SIZE = 4;

/** The convention that a function's type declares. It throws for one that the host cannot call. */
export function conventionOf(type: Type, target: Target): CallingConvention {
  const declared = type.canonical.callingConvention;
  if (declared === ClangConvention.Vectorcall) throw new UnbindableError('it is __vectorcall, which is not supported');
  const isX86 = hasConventions(target);
  if (isX86 && /regparm \(?[1-9]\)+$/.test(type.canonical.spelling)) {
    throw new UnbindableError('it takes arguments in registers by regparm, which is not supported');
  }
  if (declared === ClangConvention.C) return CallingConvention.UNSPECIFIED;
  const convention = isX86 ? X86_CONVENTIONS[declared] : undefined;
  if (convention === undefined) throw new UnbindableError('its calling convention is not that of C');
  return convention;
}

/** An exported function, with what its header, its exported name and its hint each say. */
export interface ConventionEvidence {
  readonly type: Type;
  readonly signature: Signature;
  readonly decoration: Decoration | undefined;
  readonly hinted: CallingConvention | undefined;
}

/**
 * Decides how a 32-bit function is called. A name such as `_Open@8` was written by the compiler that
 * built the DLL, so it outranks the header, which depends on macros and compiler options. Throws if
 * the evidence leaves room for a wrong call.
 */
export function settleConvention(evidence: ConventionEvidence, types: NativeTypeTable): CallingConvention {
  const { type, signature, decoration } = evidence;
  // Compilers make every variadic function `__cdecl`, whatever it says.
  const hinted = signature.open ? undefined : evidence.hinted;
  const declared = hinted ?? signature.convention;
  if (!decoration) return declared;
  const { exported, convention, argumentBytes } = decoration;
  const found = `the DLL exports it as ${exported}, which is ${keywordOf(convention)}`;
  const conflict = `${found}, and the ${hinted === undefined ? 'header' : 'hint'} says ${keywordOf(declared)}`;

  if (argumentBytes === undefined) {
    if (hinted !== undefined || declared === convention) return declared;
    throw new UnbindableError(`${conflict}. Say which is right in its 'convention' hint`);
  }
  const declaredBytes = argumentBytesOf(type);
  if (signature.open || declaredBytes !== argumentBytes) {
    throw new UnbindableError(
      `${found} with ${argumentBytes} bytes of arguments, and the header declares ` +
        `${signature.open ? 'any number' : declaredBytes}. Use the header and the defines that the DLL was built with`,
    );
  }
  if (declared === convention) return declared;
  if (hinted !== undefined) throw new UnbindableError(`${conflict}. Remove the hint`);
  // Whatever hid this function's convention may have hidden that of its callbacks too.
  if (reachesCdeclCallback(types, [...signature.parameters.map((each) => each.type), signature.result], new Set())) {
    throw new UnbindableError(
      `${conflict}, so its callbacks may be declared wrongly too. Define the macro that the header takes ` +
        "its conventions from, or give the function and its callbacks the 'convention' hint",
    );
  }
  return convention;
}

/** The number in a decorated name. Each argument is padded, and a result's address is not counted. */
function argumentBytesOf(type: Type): number {
  // A reference is passed as a pointer, but the size of its type is that of what it refers to.
  const slots = type.canonical.parameters.map(({ kind, size = 0 }) =>
    kind === TypeKind.LValueReference ? 1 : Math.ceil(size / STACK_SLOT_SIZE),
  );
  return slots.reduce((sum, count) => sum + count, 0) * STACK_SLOT_SIZE;
}

function reachesCdeclCallback(types: NativeTypeTable, starts: readonly number[], seen: Set<number>): boolean {
  return starts.some((type) => {
    if (seen.has(type)) return false;
    seen.add(type);
    const kind = types.at(type);
    const reaches = (...next: number[]) => reachesCdeclCallback(types, next, seen);
    if (kind.$case === 'function') return kind.value.convention === CallingConvention.UNSPECIFIED;
    if (kind.$case === 'pointer') return reaches(kind.value.target);
    if (kind.$case === 'sequence') return reaches(kind.value.element);
    return kind.$case === 'classType' && reaches(...kind.value.fields.map((field) => field.type));
  });
}

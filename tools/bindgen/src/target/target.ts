/** The Windows systems that a DLL can be bound for, by their .NET runtime identifiers. */
export type WindowsRuntime = 'win-x86' | 'win-x64';

/**
 * The system that a binding's library runs on, which need not be the one that `bind` runs on.
 * libclang measures whatever a header declares. The sizes here, in bytes, are for the types that the
 * binder makes up itself.
 */
export interface Target {
  /** As Node's `process.platform` names it. */
  readonly system: 'linux' | 'win32';
  /** As Node's `process.arch` names it. */
  readonly architecture: string;
  /** Whose rules the library was compiled by: GCC's, which MinGW follows too, or Microsoft's. */
  readonly abi: 'gnu' | 'microsoft';
  /** Also the size of a `size_t`. */
  readonly pointerSize: number;
  readonly longSize: number;
  readonly wcharSize: number;
  readonly longDoubleSize: number;
}

/** 64-bit Linux, on this machine's processor. */
export function linuxTarget(): Target {
  const sizes = { pointerSize: 8, longSize: 8, wcharSize: 4, longDoubleSize: 16 };
  return { system: 'linux', architecture: process.arch, abi: 'gnu', ...sizes };
}

export function windowsTarget(runtime: WindowsRuntime, abi: Target['abi']): Target {
  const is32Bit = runtime === 'win-x86';
  // MinGW's `long double` is the x87's ten bytes with padding. Microsoft's is a `double`.
  const paddedX87Size = is32Bit ? 12 : 16;
  return {
    system: 'win32',
    architecture: is32Bit ? 'ia32' : 'x64',
    abi,
    pointerSize: is32Bit ? 4 : 8,
    longSize: 4,
    wcharSize: 2,
    longDoubleSize: abi === 'gnu' ? paddedX87Size : 8,
  };
}

/** What each exception that ends a Windows process means. Its code becomes the exit code. */
const MEANINGS = new Map([
  [0x0eedfade, 'an uncaught Delphi exception'],
  [0x20474343, 'an uncaught C++ exception'],
  [0x40000015, 'an abort'],
  [0x80000002, 'a misaligned memory access'],
  [0x80000003, 'a breakpoint, as after a failed assertion'],
  [0xc0000005, 'an access violation'],
  [0xc0000006, 'a mapped file that could not be read'],
  [0xc0000008, 'an invalid handle'],
  [0xc0000017, 'a lack of memory'],
  [0xc000001d, 'an illegal instruction'],
  [0xc000007b, 'a program or DLL for another processor'],
  [0xc000008e, 'a floating-point division by zero'],
  [0xc0000090, 'an invalid floating-point operation'],
  [0xc0000091, 'a floating-point overflow'],
  [0xc0000094, 'a division by zero'],
  [0xc0000095, 'an integer overflow'],
  [0xc0000096, 'a privileged instruction'],
  [0xc00000fd, 'a stack overflow'],
  [0xc0000135, 'a missing DLL'],
  [0xc0000142, 'a DLL that failed to initialize'],
  [0xc0000374, 'heap corruption'],
  [0xc0000409, 'an abort, or a buffer overrun on the stack'],
  [0xc0000417, 'an invalid argument to a function of the C runtime'],
  [0xc000041d, 'an exception in a window procedure'],
  [0xc06d007e, 'a missing delay-loaded DLL'],
  [0xc06d007f, 'a missing function in a delay-loaded DLL'],
  [0xe0434352, 'an unhandled .NET exception'],
  [0xe06d7363, 'an uncaught C++ exception'],
]);

/** Whether an exit code is that of a well-known exception. */
export function isKnownException(exitCode: number): boolean {
  return MEANINGS.has(exitCode);
}

/** An exception's code as Windows writes it, with its meaning: `0xC0000005 (an access violation)`. */
export function describeException(code: number): string {
  const digits = code.toString(16).toUpperCase().padStart(8, '0');
  return `0x${digits} (${MEANINGS.get(code) ?? 'an unhandled exception'})`;
}

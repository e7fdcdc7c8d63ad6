// A header often does not compile alone, because its users are expected to have included others
// first. These are the ways to read it, in the order that they are tried.
import type { Target } from '../target/target.js';
import { type HeaderNames, includeWithout } from './windows/prelude.js';
import { builtInFolder, type SystemHeaders, systemHeadersFor } from './windows/system-headers.js';
import { windowsFlags } from './windows/target-flags.js';

/** One way to read the headers. */
export interface Setup {
  /** The flags that choose the target and its system headers. They come before the user's. */
  readonly flags: readonly string[];
  /** The system headers to include first. */
  readonly includes?: readonly string[];
  /** Directives to put before those. */
  readonly directives?: readonly string[];
  /** Reads the header of a C API as C++, which is all that some are written for. */
  readonly asCpp?: boolean;
  /** Where Windows's definitions come from, if they are used. */
  readonly windows?: SystemHeaders;
}

/** The standard headers that others most often use without including them. */
const STANDARD = ['stddef.h', 'stdint.h', 'stdbool.h', 'stdarg.h', 'stdio.h', 'time.h', 'sys/types.h'];
const WITH_WINDOWS = [...STANDARD, 'windows.h', 'tchar.h'];

/**
 * Yields each setup after the one before has failed. `names` describes the headers as that failed
 * parse saw them.
 */
export function* setupsFor(
  target: Target,
  chosen: SystemHeaders['kind'] | undefined,
  names: () => HeaderNames,
): Generator<Setup> {
  if (target.system === 'linux') return yield* linuxSetups(names);
  for (const windows of systemHeadersFor(target, chosen)) {
    const base = { flags: windowsFlags(target, windows), windows };
    yield base;
    const own = names();
    const directives = own.annotations;
    yield { ...base, directives, includes: STANDARD };
    yield { ...base, directives, includes: WITH_WINDOWS };
    yield { ...base, directives, includes: STANDARD, asCpp: true };
    yield { ...base, directives, includes: WITH_WINDOWS, asCpp: true };
    // Its macros are left to Windows. One that defines `WINAPI` as nothing does so for other systems.
    yield { ...base, directives: [...directives, ...includeWithout({ ...own, macros: new Set() }, WITH_WINDOWS)] };
  }
}

/** Windows's definitions come last, so that they cannot affect a header which does without them. */
function* linuxSetups(names: () => HeaderNames): Generator<Setup> {
  yield { flags: [] };
  yield { flags: [], includes: STANDARD };
  const folder = builtInFolder('windows');
  const base: Setup = { flags: [`-idirafter${folder}`], windows: { kind: 'built-in', folders: [folder] } };
  yield base;
  const own = names();
  yield { ...base, directives: [...own.annotations, ...includeWithout(own, WITH_WINDOWS)] };
}

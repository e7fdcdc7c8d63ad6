// Reads the messages of compilers and linkers, to find out which pieces of a shim are at fault.
import type { Piece } from './piece.js';

const pieceLocation = /^(?:In file included from |\s+from )?(outrigger_\w+):\d+/;
const errorLine = /^(\S.*?):\d+(?::\d+)?: (?:fatal )?error: (.*)$/;
const requiredHere =
  /required from|required by|in expansion of|note: in (?:instantiation|implicit|defaulted|call)|note: while|first required here/;

/**
 * Writes a unit's source. A `#line` directive gives each piece its symbol as a file name, so that
 * the compiler's messages say which piece they are about.
 */
export function unitSource(pieces: readonly Piece[]): string {
  return pieces.map(({ symbol, code }) => `#line 1 "${symbol}"\n${code}\n`).join('');
}

/**
 * Maps each piece that caused an error to its first message. An error inside a header belongs to
 * the piece that instantiated the template or expanded the macro. GCC names that piece before a
 * template's error. In other cases it is named in a note after the error.
 */
export function blameErrors(output: string): Map<string, string> {
  const blamed = new Map<string, string>();
  const blame = (symbol: string, message: string) => blamed.set(symbol, blamed.get(symbol) ?? shortenMessage(message));
  let requester: string | undefined;
  let unattributed: string | undefined;
  for (const line of output.split('\n')) {
    const symbol = pieceLocation.exec(line)?.[1];
    const message = errorLine.exec(line)?.[2];
    if (message !== undefined) {
      const culprit = symbol ?? requester;
      if (culprit) blame(culprit, message);
      unattributed = culprit ? undefined : message;
      requester = undefined;
    } else if (symbol && requiredHere.test(line)) {
      if (!line.includes(' note: ')) requester = symbol;
      else if (unattributed !== undefined) blame(symbol, unattributed);
    }
  }
  return blamed;
}

/** The first error message in a compiler's output. */
export function firstError(output: string): string {
  const lines = output.split('\n');
  return shortenMessage(lines.map((line) => errorLine.exec(line)?.[2]).find(Boolean) ?? lines[0] ?? '');
}

/** The mangled names that GNU ld, gold, lld or mold could not resolve. */
export function undefinedSymbols(output: string): Set<string> {
  const found = output.matchAll(/undefined (?:reference to [`']([^']+)'|(?:hidden )?symbol: (\S+))/g);
  return new Set(Array.from(found, (match) => (match[1] ?? match[2] ?? '').replace(/@.*/, '')));
}

/**
 * Shortens a compiler's message and removes folders from it, because it is stored in the binding.
 */
function shortenMessage(message: string): string {
  const short = message.replace(/ \[with .*\]| \{aka '[^']*'\}/g, '').replace(/(?<=^|[\s'"(])\/(?:[^\s/'"]+\/)+/g, '');
  return short.length > 300 ? `${short.slice(0, 299)}…` : short;
}

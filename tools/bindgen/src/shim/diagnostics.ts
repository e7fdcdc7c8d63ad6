import type { Piece } from './piece.js';

const pieceLocation = /^(?:In file included from |\s+from )?(outrigger_\w+):\d+/;
const errorLine = /^(\S.*?):\d+(?::\d+)?: (?:fatal )?error: (.*)$/;
const requiredHere =
  /required from|required by|in expansion of|note: in (?:instantiation|implicit|defaulted|call)|note: while|first required here/;

/** A unit's source. Each piece passes for a file of its own, so that the compiler names it in its messages. */
export function unitSource(pieces: readonly Piece[]): string {
  return pieces.map(({ symbol, code }) => `#line 1 "${symbol}"\n${code}\n`).join('');
}

/**
 * The first error that each piece caused. An error inside a header belongs to the piece that instantiated or
 * expanded it, which GCC names before a template's error, and otherwise a compiler names in a note after it.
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

export function firstError(output: string): string {
  const lines = output.split('\n');
  return shortenMessage(lines.map((line) => errorLine.exec(line)?.[2]).find(Boolean) ?? lines[0] ?? '');
}

/** The mangled names that GNU ld, gold, lld or mold could not resolve. */
export function undefinedSymbols(output: string): Set<string> {
  const found = output.matchAll(/undefined (?:reference to [`']([^']+)'|(?:hidden )?symbol: (\S+))/g);
  return new Set(Array.from(found, (match) => (match[1] ?? match[2] ?? '').replace(/@.*/, '')));
}

/** A reason goes into the binding, so it is short and names no folder. */
function shortenMessage(message: string): string {
  const short = message.replace(/ \[with .*\]| \{aka '[^']*'\}/g, '').replace(/(?<=^|[\s'"(])\/(?:[^\s/'"]+\/)+/g, '');
  return short.length > 300 ? `${short.slice(0, 299)}…` : short;
}

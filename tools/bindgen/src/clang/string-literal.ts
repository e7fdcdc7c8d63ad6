import { isUtf8 } from 'node:buffer';

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const PIECE = /""|\\([0-7]{1,3})|\\(?:x(\p{AHex}+)|u(\p{AHex}{4})|U(\p{AHex}{8}))|\\(.)|(.)/gsu;

/**
 * Decodes a string literal as clang prints it: with adjacent literals joined, with escapes for all
 * that is not ASCII, and with any prefix such as `L`.
 */
export function decodeStringLiteral(spelling: string): string {
  const open = spelling.indexOf('"');
  const units: number[] = [];
  for (const [, octal, hex, short, long, escaped, plain] of spelling.slice(open + 1, -1).matchAll(PIECE)) {
    const digits = hex ?? short ?? long;
    if (octal) units.push(Number.parseInt(octal, 8));
    else if (digits) units.push(Number.parseInt(digits, 16));
    else if (escaped) units.push(ESCAPES[escaped] ?? escaped.charCodeAt(0));
    else if (plain) units.push(plain.charCodeAt(0));
  }
  if (/^[LuU]"/.test(spelling)) {
    return units.map((unit) => String.fromCodePoint(Math.min(unit, 0x10ffff))).join('');
  }
  const bytes = Buffer.from(units);
  if (isUtf8(bytes)) return bytes.toString();
  // The client sends these lone surrogates back as the bytes that they stand for.
  return units.map((unit) => String.fromCharCode(unit < 0x80 ? unit : 0xdc00 + unit)).join('');
}

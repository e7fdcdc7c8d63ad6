import { isUtf8 } from 'node:buffer';

/**
 * Windows-1252 from 0x80 to 0x9F, where it departs from Latin-1. Some releases of Node decode it as
 * Latin-1.
 */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Decodes a source file that is saved as UTF-16, UTF-32 or a legacy code page, which compilers do
 * not read. Returns undefined for UTF-8.
 */
export function transcode(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  if (/^(fffe0000|(?!00)..000000)/.test(start)) return decodeUtf32(bytes, 'readUInt32LE');
  if (/^(0000feff|000000(?!00))/.test(start)) return decodeUtf32(bytes, 'readUInt32BE');
  if (/^(fffe|(?!00)..00)/.test(start)) return new TextDecoder('utf-16le').decode(bytes);
  if (/^(feff|00(?!00))/.test(start)) return new TextDecoder('utf-16be').decode(bytes);
  if (isUtf8(bytes)) return undefined;
  // Each line is judged alone, because a UTF-8 file may have a comment that was pasted in from
  // another encoding.
  return bytes
    .toString('latin1')
    .replace(/.+/g, (line) => {
      const own = Buffer.from(line, 'latin1');
      if (isUtf8(own)) return own.toString();
      // In Shift JIS and GBK a character may end in the byte of a backslash, which would join the
      // next line to a comment.
      return line
        .replace(/(?<=\/\/.*[\x81-\xfe])\\$/, '')
        .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
    })
    .replace(/^(\ufeff|ï»¿)/, '');
}

function decodeUtf32(bytes: Buffer, read: 'readUInt32LE' | 'readUInt32BE'): string {
  return Array.from({ length: bytes.length >> 2 }, (_, index) =>
    String.fromCodePoint(Math.min(bytes[read](index * 4), 0x10ffff)),
  )
    .join('')
    .replace(/^\ufeff/, '');
}

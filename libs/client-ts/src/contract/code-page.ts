export const ANSI_CODE_PAGE = 0;
export const UTF8_CODE_PAGE = 65001;

/** The usual names of code pages, in lower case and without punctuation. */
const NAMED = new Map([
  ['ansi', ANSI_CODE_PAGE],
  ['oem', 1],
  ['utf8', UTF8_CODE_PAGE],
  ['ascii', 20127],
  ['latin1', 28591],
  ['shiftjis', 932],
  ['sjis', 932],
  ['gbk', 936],
  ['gb2312', 936],
  ['gb18030', 54936],
  ['euckr', 949],
  ['big5', 950],
  ['koi8r', 20866],
]);

/** What the `encoding` option takes, for error messages. */
export const ENCODING_FORMS = "a code page such as 1252, 'windows-1252', 'cp932' or 'shift_jis', or 'ansi' or 'utf-8'";

/** The Windows code page that an `encoding` option means, or undefined if it means none. */
export function codePageOf(encoding: string | number): number | undefined {
  const name = String(encoding).toLowerCase().replace(/[-_ ]/g, '');
  const isoPart = /^iso8859(\d|1[35])$/.exec(name)?.[1];
  if (isoPart) return 28590 + Number(isoPart);
  const digits = /^(?:windows|cp|ibm)?(\d{1,5})$/.exec(name)?.[1];
  if (digits === undefined) return NAMED.get(name);
  return Number(digits) <= 0xffff ? Number(digits) : undefined;
}

import type { Cursor, Type } from '../clang/cursor.js';
import { TypeKind } from '../clang/kinds.js';
import type { NativeSource } from '../headers/native-source.js';
import { isBuiltIn } from '../headers/windows/system-headers.js';
import { wordsOf } from '../names/words.js';
import { codeOf } from '../sal/source-text.js';
import { hasHiddenParts } from './cpp-in-c.js';
import { primitiveOf, unitSizeOf } from './primitives.js';

/** Vendors define these as `unsigned short` where they do not include Windows's headers. */
const WIDE_CHARACTER = /(^|_)(WCHAR|OLECHAR|TCHAR)$/;
const WIDE_STRING = /^(L?PC?(W|T|OLE)STR|BSTR)$/;
const GUID_NAME = /^(_|tag)?(GUID|IID|CLSID)$/;
const GUID_FIELD_SIZES = '4,2,2,8';

/**
 * Recognizes the types that mean more on Windows than their C definitions say. A Linux library's
 * own types never do, whatever their names.
 */
export class WindowsTypes {
  readonly #isWindows: boolean;
  readonly #usesWindowsHeaders: boolean;
  readonly #unit: NativeSource['unit'];

  constructor({ target, unit, usesWindowsHeaders }: NativeSource) {
    this.#unit = unit;
    this.#isWindows = target.system === 'win32';
    this.#usesWindowsHeaders = usesWindowsHeaders;
  }

  /** The size of a code unit, if text is made of this type. `pointer` is the type that points to it. */
  unitSizeOf(type: Type, pointer?: Type): number | undefined {
    const usual = unitSizeOf(type);
    if (usual !== undefined || !this.#isWindows || type.size !== 2 || primitiveOf(type) === undefined) return usual;
    return isCalled(type, WIDE_CHARACTER) || (pointer && isCalled(pointer, WIDE_STRING)) ? 2 : undefined;
  }

  /** Whether a pointer is a `BSTR`, which has its length before it and comes from COM's allocator. */
  isBstr(pointer: Type): boolean {
    return this.#isWindows && isCalled(pointer, /^BSTR$/) && pointer.pointee.size === 2;
  }

  isGuid(type: Type): boolean {
    if (!this.#usesWindowsHeaders || type.canonical.kind !== TypeKind.Record || type.size !== 16) return false;
    const declaration = type.canonical.declaration;
    if (!this.#isWindows && !isBuiltIn(declaration?.location.file ?? '')) return false;
    const isNamed = GUID_NAME.test(declaration?.name ?? '') || isCalled(type, GUID_NAME);
    return isNamed && type.fields.map((field) => field.type.size).join() === GUID_FIELD_SIZES;
  }

  /** The text of a constant GUID whose numbers are in the header. */
  guidValue(variable: Cursor): string | undefined {
    if (!this.isGuid(variable.type)) return undefined;
    const { file, offset } = variable.writtenAt;
    const content = this.#unit.content(file);
    const start = offset + variable.name.length;
    return guidIn(codeOf(content.subarray(start, content.indexOf(';', start))));
  }

  /**
   * Whether a struct's fields must not be read. That is so for a C++ object, for a COM interface of
   * Windows, and for what `DECLARE_HANDLE` makes: an `HWND` is a number that points to nothing.
   */
  isOpaque(record: Type): boolean {
    if (this.#unit.request.flattens && hasHiddenParts(record)) return true;
    const { declaration } = record.canonical;
    if (!this.#isWindows || !declaration) return false;
    const fields = record.fields.map(({ name }) => name).join();
    return (
      (fields === 'unused' && declaration.name.endsWith('__')) || (fields === 'lpVtbl' && declaration.inSystemHeader)
    );
  }

  /** Whether a struct is a C++ object that cannot be stored as C would, or if `isPassed`, passed. */
  needsCpp(record: Type, isPassed: boolean): boolean {
    return this.#unit.request.flattens === true && (hasHiddenParts(record) || (isPassed && !record.isPod));
  }
}

/** Whether the name of a `const GUID *` says that it points to several, as `rgIds` and `formats` do. */
export function namesSeveral(name: string): boolean {
  const words = wordsOf(name);
  return words[0] === 'rg' || /^(.*[^su]s|array|list)$/.test(words.at(-1) ?? '');
}

/**
 * The text of a GUID constant, from the code that follows its name. That is either the rest of
 * `DEFINE_GUID(name, 0x…, …)`, or an initializer. Both have the same eleven numbers.
 */
function guidIn(code: string): string | undefined {
  const numbers = code.match(/[^\s,={})]+/g) ?? [];
  const digits = [8, 4, 4, 2, 2, 2, 2, 2, 2, 2, 2].map((width, index) => {
    const [, literal] = /^(0x[\da-f]+|[1-9]\d*|0+)[ul]*$/i.exec(numbers[index] ?? '') ?? [];
    return literal && Number(literal).toString(16).padStart(width, '0');
  });
  const parts = numbers.length === 11 && /^(.{8})(.{4})(.{4})(.{4})(.{12})$/.exec(digits.join(''));
  return parts && digits.every(Boolean) ? parts.slice(1).join('-') : undefined;
}

function isCalled(type: Type, pattern: RegExp): boolean {
  return type.typedefs.some(({ name }) => pattern.test(name));
}

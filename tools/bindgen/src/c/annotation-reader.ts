import type { Field, Parameter } from '#client';
import type { Cursor, Type } from '../clang/cursor.js';
import { TypeKind } from '../clang/kinds.js';
import type { Annotations } from '../contract/annotation.js';
import type { NativeSource } from '../headers/native-source.js';
import { parseAnnotation } from '../sal/parse-annotation.js';
import { codeOf, wordsBefore } from '../sal/source-text.js';
import { evaluateAll } from './evaluate.js';
import { isSelfContained } from './macros.js';
import type { WindowsTypes } from './windows-types.js';

/** Windows's typedefs of text, such as `LPSTR`. Those with `ZZ` are lists of strings. */
const STRING_TYPEDEF = /^L?PC?(ZZ)?(W|T|OLE)?STR$/;

/** Gathers the SAL annotations of parameters and fields, while their types are being mapped. */
export class AnnotationReader {
  readonly annotations: Annotations = { values: new Map(), callbacks: new Map(), constants: new Map() };
  readonly #code = new Map<string, string>();

  constructor(
    private readonly source: NativeSource,
    private readonly windows: WindowsTypes,
  ) {}

  /** Reads those of one function's parameters, or of one struct's fields. The two lists match. */
  read(values: readonly (Parameter | Field)[], declarations: readonly (Cursor | undefined)[]): void {
    // A Linux library's header that compiles alone has defined any annotations away, for other systems.
    if (!this.source.usesWindowsHeaders) return;
    const names = declarations.map((declaration) => declaration?.name ?? '');
    for (const [index, value] of values.entries()) {
      const declaration = declarations[index];
      const annotation = declaration && parseAnnotation(this.#wordsBefore(declaration), names);
      if (!annotation) continue;
      const { type } = declaration;
      const element = annotation.access === 'outptr' ? elementOf(elementOf(type)) : elementOf(type);
      const spelled = type.typedefs.map(({ name }) => STRING_TYPEDEF.exec(name)).find(Boolean);
      const implied = spelled?.[1] ? 'two zeros' : 'zero';
      this.annotations.values.set(value, {
        ...annotation,
        terminator: annotation.terminator ?? (spelled ? implied : undefined),
        elementSize: element.canonical.kind === TypeKind.Void ? 1 : (element.size ?? 0),
        pointsToCharacters: this.windows.unitSizeOf(element, type) !== undefined,
      });
    }
  }

  /**
   * Files the annotations of a callback's parameters under its type. Callbacks that differ in
   * nothing else share one type, and then neither's are used.
   */
  noteCallback(type: number, parameters: readonly Parameter[]): void {
    const { callbacks, values } = this.annotations;
    const own = parameters.map((parameter) => values.get(parameter));
    const agrees = JSON.stringify(callbacks.get(type) ?? own) === JSON.stringify(own);
    callbacks.set(type, agrees ? own : []);
  }

  /** Has the compiler evaluate the constant sizes, such as `MAX_PATH + 1`. Call it last. */
  finish(): void {
    const counts = [...this.annotations.values.values()].flatMap(({ size, used }) => [size, used]);
    const written = new Set(counts.flatMap((count) => (count?.kind === 'constant' ? count.expression : [])));
    const expressions = [...written].filter(isSelfContained);
    for (const [index, constant] of evaluateAll(this.source, expressions).entries()) {
      const value = constant?.$case === 'number' || constant?.$case === 'bigInteger' ? Number(constant.value) : 0;
      const isCount = Number.isInteger(value) && value > 0 && value < 2 ** 31;
      if (isCount) this.annotations.constants.set(expressions[index] ?? '', value);
    }
  }

  #wordsBefore({ name, writtenAt: { file, offset } }: Cursor) {
    const code = this.#code.get(file) ?? codeOf(this.source.unit.content(file));
    this.#code.set(file, code);
    // A declaration that comes from the body of a macro is not in the text at its location.
    const isThere = name ? code.startsWith(name, offset) : /[,)[]/.test(code.charAt(offset));
    return isThere ? wordsBefore(code, offset) : [];
  }
}

/** What a pointer points to, or the element of an array. */
function elementOf(type: Type): Type {
  const { kind } = type.canonical;
  return kind === TypeKind.Pointer || kind === TypeKind.LValueReference ? type.pointee : type.element;
}

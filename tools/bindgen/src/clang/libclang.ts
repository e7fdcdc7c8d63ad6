import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import { BindError } from '../errors/bind-error.js';
import { findLibclang, findResourceDirectory } from './find-libclang.js';

/**
 * A struct that libclang passes by value, such as a `CXCursor`. Apart from these fields, it is only
 * handed back to libclang.
 */
export interface ClangStruct {
  readonly kind: number;
  /** For a declaration's cursor, the address of that declaration. */
  readonly a: bigint | null;
}

/** The C prototypes of the functions in use, without their `clang_` prefix. */
const PROTOTYPES = {
  getClangVersion: 'CXString ()',
  getCString: 'const char * (CXString)',
  disposeString: 'void (CXString)',
  createIndex: 'void * (int, int)',
  disposeIndex: 'void (void *)',
  parseTranslationUnit2: 'int (void *, const char *, const char **, int, CXUnsavedFile *, uint, uint, _Out_ void **)',
  disposeTranslationUnit: 'void (void *)',
  getTranslationUnitCursor: 'CXCursor (void *)',
  getNumDiagnostics: 'uint (void *)',
  getDiagnostic: 'void * (void *, uint)',
  getDiagnosticSeverity: 'int (void *)',
  getDiagnosticSpelling: 'CXString (void *)',
  getDiagnosticLocation: 'CXLocation (void *)',
  disposeDiagnostic: 'void (void *)',
  getFileName: 'CXString (void *)',
  getIncludedFile: 'void * (CXCursor)',
  getExpansionLocation: 'void (CXLocation, _Out_ void **, _Out_ uint *, _Out_ uint *, _Out_ uint *)',
  getFileLocation: 'void (CXLocation, _Out_ void **, _Out_ uint *, _Out_ uint *, _Out_ uint *)',
  getRangeStart: 'CXLocation (CXRange)',
  getRangeEnd: 'CXLocation (CXRange)',
  Location_isInSystemHeader: 'int (CXLocation)',
  visitChildren: 'uint (CXCursor, CXVisitor *, void *)',
  Type_visitFields: 'uint (CXType, CXFieldVisitor *, void *)',
  equalCursors: 'uint (CXCursor, CXCursor)',
  getCursorSpelling: 'CXString (CXCursor)',
  getCursorUSR: 'CXString (CXCursor)',
  getCursorLocation: 'CXLocation (CXCursor)',
  getCursorExtent: 'CXRange (CXCursor)',
  getCursorType: 'CXType (CXCursor)',
  getCursorResultType: 'CXType (CXCursor)',
  getCursorSemanticParent: 'CXCursor (CXCursor)',
  getCursorDefinition: 'CXCursor (CXCursor)',
  getCursorReferenced: 'CXCursor (CXCursor)',
  getCanonicalCursor: 'CXCursor (CXCursor)',
  getNumOverloadedDecls: 'uint (CXCursor)',
  getOverloadedDecl: 'CXCursor (CXCursor, uint)',
  getSpecializedCursorTemplate: 'CXCursor (CXCursor)',
  getCursorAvailability: 'int (CXCursor)',
  getCursorLinkage: 'int (CXCursor)',
  getCXXAccessSpecifier: 'int (CXCursor)',
  getTypedefDeclUnderlyingType: 'CXType (CXCursor)',
  getEnumDeclIntegerType: 'CXType (CXCursor)',
  getEnumConstantDeclValue: 'int64_t (CXCursor)',
  getEnumConstantDeclUnsignedValue: 'uint64_t (CXCursor)',
  getFieldDeclBitWidth: 'int (CXCursor)',
  isCursorDefinition: 'uint (CXCursor)',
  Cursor_getMangling: 'CXString (CXCursor)',
  Cursor_getNumArguments: 'int (CXCursor)',
  Cursor_getArgument: 'CXCursor (CXCursor, uint)',
  Cursor_getOffsetOfField: 'int64_t (CXCursor)',
  Cursor_getVarDeclInitializer: 'CXCursor (CXCursor)',
  Cursor_isAnonymous: 'uint (CXCursor)',
  Cursor_isFunctionInlined: 'uint (CXCursor)',
  Cursor_isInlineNamespace: 'uint (CXCursor)',
  Cursor_Evaluate: 'void * (CXCursor)',
  CXXMethod_isStatic: 'uint (CXCursor)',
  CXXMethod_isConst: 'uint (CXCursor)',
  CXXMethod_isVirtual: 'uint (CXCursor)',
  CXXMethod_isPureVirtual: 'uint (CXCursor)',
  CXXMethod_isDefaulted: 'uint (CXCursor)',
  CXXConstructor_isCopyConstructor: 'uint (CXCursor)',
  CXXConstructor_isMoveConstructor: 'uint (CXCursor)',
  CXXConstructor_isDefaultConstructor: 'uint (CXCursor)',
  CXXConstructor_isConvertingConstructor: 'uint (CXCursor)',
  EnumDecl_isScoped: 'uint (CXCursor)',
  EvalResult_getKind: 'int (void *)',
  EvalResult_isUnsignedInt: 'uint (void *)',
  EvalResult_getAsUnsigned: 'uint64_t (void *)',
  EvalResult_getAsLongLong: 'int64_t (void *)',
  EvalResult_getAsDouble: 'double (void *)',
  EvalResult_dispose: 'void (void *)',
  getTypeSpelling: 'CXString (CXType)',
  getCanonicalType: 'CXType (CXType)',
  getTypeDeclaration: 'CXCursor (CXType)',
  getPointeeType: 'CXType (CXType)',
  getElementType: 'CXType (CXType)',
  getNumElements: 'int64_t (CXType)',
  getResultType: 'CXType (CXType)',
  getNumArgTypes: 'int (CXType)',
  getArgType: 'CXType (CXType, uint)',
  getFunctionTypeCallingConv: 'int (CXType)',
  getExceptionSpecificationType: 'int (CXType)',
  isConstQualifiedType: 'uint (CXType)',
  isFunctionTypeVariadic: 'uint (CXType)',
  isPODType: 'uint (CXType)',
  Type_getSizeOf: 'int64_t (CXType)',
  Type_getAlignOf: 'int64_t (CXType)',
  Type_getNamedType: 'CXType (CXType)',
  Type_getValueType: 'CXType (CXType)',
  Type_getCXXRefQualifier: 'int (CXType)',
  Type_getNumTemplateArguments: 'int (CXType)',
  Type_getTemplateArgumentAsType: 'CXType (CXType, uint)',
} as const;

/** The name of a libclang function that can be called, without its `clang_` prefix. */
export type ClangFunction = keyof typeof PROTOTYPES;

/**
 * libclang's C interface, called through koffi. It is loaded once for the process, and never
 * unloaded.
 */
export class Libclang {
  static #loaded: Libclang | undefined;

  /** Where the compiler's own headers are, if they were found. */
  readonly resourceDirectory: string | undefined;
  readonly #library: Koffi.LibraryHandle;
  readonly #functions = new Map<ClangFunction, (...values: unknown[]) => unknown>();
  readonly #visitors: { readonly visitChildren: bigint; readonly Type_visitFields: bigint };
  #visited: ClangStruct[] = [];

  /**
   * Loads libclang on first use, so that a project with only .NET bindings needs neither it nor
   * koffi.
   */
  static get(): Libclang {
    Libclang.#loaded ??= Libclang.#load();
    return Libclang.#loaded;
  }

  static #load(): Libclang {
    const koffi: typeof Koffi = createRequire(import.meta.url)('koffi');
    const failures: string[] = [];
    for (const path of findLibclang()) {
      let library: Koffi.LibraryHandle;
      try {
        library = koffi.load(path);
        // The newest function in use, which came with version 12.
        library.symbol('clang_Cursor_getVarDeclInitializer');
      } catch (error) {
        failures.push(`\n  ${path}: ${error instanceof Error ? error.message : error}`);
        continue;
      }
      return new Libclang(koffi, library, path);
    }
    throw new BindError(
      'Reading a header needs libclang 12 or later, and none could be loaded. Install it ' +
        '(`apt-get install libclang-dev`, `dnf install clang-devel`, `brew install llvm`, `winget install LLVM.LLVM`), ' +
        `or set OUTRIGGER_LIBCLANG to its path.${failures.join('')}`,
    );
  }

  private constructor(koffi: typeof Koffi, library: Koffi.LibraryHandle, path: string) {
    this.#library = library;
    declareTypes(koffi);
    const collect = (cursor: ClangStruct) => {
      this.#visited.push(cursor);
      return 1;
    };
    this.#visitors = {
      visitChildren: koffi.register(collect, 'CXVisitor *'),
      Type_visitFields: koffi.register(collect, 'CXFieldVisitor *'),
    };
    this.resourceDirectory = findResourceDirectory(path, /\d+/.exec(this.text('getClangVersion'))?.[0] ?? '');
  }

  /** Calls one of the functions in `PROTOTYPES`, which is looked up on first use. */
  call<T = number>(name: ClangFunction, ...values: unknown[]): T {
    let callable = this.#functions.get(name);
    if (!callable) {
      callable = this.#library.func(PROTOTYPES[name].replace('(', `clang_${name}(`));
      this.#functions.set(name, callable);
    }
    return callable(...values) as T;
  }

  /** Calls a function that returns a `CXString`, and frees that string. */
  text(name: ClangFunction, ...values: unknown[]): string {
    const string = this.call<ClangStruct>(name, ...values);
    const text = this.call<string | null>('getCString', string);
    this.call('disposeString', string);
    return text ?? '';
  }

  /** Lists the direct children of a cursor, or the fields of a type. */
  visit(name: 'visitChildren' | 'Type_visitFields', parent: ClangStruct): ClangStruct[] {
    this.#visited = [];
    this.call(name, parent, this.#visitors[name], null);
    return this.#visited;
  }
}

/**
 * Declares libclang's structs to koffi, unless that is already done. koffi's type names are global
 * to the process, which may load this module more than once.
 */
function declareTypes(koffi: typeof Koffi): void {
  try {
    koffi.type('CXFieldVisitor');
  } catch {
    koffi.struct('CXString', { data: 'void *', flags: 'uint' });
    koffi.struct('CXCursor', { kind: 'int', extra: 'int', a: 'void *', b: 'void *', c: 'void *' });
    koffi.struct('CXType', { kind: 'int', a: 'void *', b: 'void *' });
    koffi.struct('CXLocation', { a: 'void *', b: 'void *', data: 'uint' });
    koffi.struct('CXRange', { a: 'void *', b: 'void *', begin: 'uint', end: 'uint' });
    koffi.struct('CXUnsavedFile', { path: 'const char *', content: 'void *', size: 'unsigned long' });
    koffi.proto('int CXVisitor(CXCursor, CXCursor, void *)');
    koffi.proto('int CXFieldVisitor(CXCursor, void *)');
  }
}

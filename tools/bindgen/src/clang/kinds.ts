/** The values of libclang's `CXCursorKind` that are the same in every version. */
export enum CursorKind {
  UnexposedDecl = 1,
  Struct = 2,
  Union = 3,
  Class = 4,
  Enum = 5,
  Field = 6,
  EnumConstant = 7,
  Function = 8,
  Variable = 9,
  Parameter = 10,
  Typedef = 20,
  Method = 21,
  Namespace = 22,
  LinkageSpec = 23,
  Constructor = 24,
  Destructor = 25,
  Conversion = 26,
  TemplateTypeParameter = 27,
  TemplateTemplateParameter = 29,
  FunctionTemplate = 30,
  ClassTemplate = 31,
  PartialSpecialization = 32,
  NamespaceAlias = 33,
  UsingDirective = 34,
  UsingDeclaration = 35,
  TypeAlias = 36,
  BaseSpecifier = 44,
  UnexposedExpr = 100,
  StringLiteral = 109,
  ParenExpr = 111,
  CStyleCastExpr = 117,
  FinalAttr = 404,
  MacroDefinition = 501,
  MacroExpansion = 502,
  InclusionDirective = 503,
  Friend = 603,
}

/**
 * From libclang's `CXTypeKind`. Unsigned integers run from `CharU` to `ULongLong`, and signed ones
 * from `CharS` to `LongLong`.
 */
export enum TypeKind {
  Invalid = 0,
  Void = 2,
  Bool = 3,
  /** Plain `char`, where it is unsigned. */
  CharU = 4,
  Char16 = 6,
  Char32 = 7,
  ULongLong = 11,
  /** Plain `char`, where it is signed. */
  CharS = 13,
  WChar = 15,
  LongLong = 19,
  Float = 21,
  Double = 22,
  LongDouble = 23,
  Complex = 100,
  Pointer = 101,
  LValueReference = 103,
  RValueReference = 104,
  Record = 105,
  Enum = 106,
  Typedef = 107,
  FunctionNoProto = 110,
  FunctionProto = 111,
  ConstantArray = 112,
  IncompleteArray = 114,
  VariableArray = 115,
  Elaborated = 119,
  Atomic = 177,
}

/** From libclang's `CXCallingConv`. */
export enum ClangConvention {
  C = 1,
  Stdcall = 2,
  Fastcall = 3,
  Thiscall = 4,
  Vectorcall = 12,
}

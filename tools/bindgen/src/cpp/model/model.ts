// A library's C++ declarations as plain data. `cpp/read` builds this model with libclang, and
// `cpp/lower` turns it into a contract and the source of a shim.
import type { Primitive } from '#client';
import type { FunctionAttributes } from '../../contract/attributes.js';

/**
 * A C++ type with its typedefs resolved. `spelling` can be written before a variable's name, and
 * lacks the outermost `const`.
 */
export type CppType = TypeShape & { readonly spelling: string; readonly isConst: boolean };

/**
 * What kind of type something is, and its parts. Standard classes that are copied as values, such
 * as `std::vector`, have kinds of their own.
 */
export type TypeShape =
  | { readonly kind: 'void' }
  /** `unit` is set for the character types that text is made of. */
  | { readonly kind: 'number'; readonly primitive: Primitive; readonly unit?: number }
  | { readonly kind: 'enum' }
  | { readonly kind: 'class' }
  | { readonly kind: 'pointer'; readonly target: CppType }
  | { readonly kind: 'reference'; readonly target: CppType; readonly rvalue: boolean }
  | { readonly kind: 'array'; readonly element: CppType; readonly count: number; readonly builtIn: boolean }
  | ({ readonly kind: 'signature' } & Prototype)
  | ({ readonly kind: 'function' } & Prototype)
  | { readonly kind: 'text'; readonly unit: number; readonly view: boolean }
  | { readonly kind: 'path' }
  | { readonly kind: 'stream'; readonly input: boolean }
  | { readonly kind: 'duration'; readonly count: CppType; readonly sinceEpoch?: boolean }
  | { readonly kind: 'sequence'; readonly element: CppType; readonly view?: boolean }
  /** `boxed` is for a smart pointer to a value, which is copied as the value is. */
  | { readonly kind: 'optional'; readonly element: CppType; readonly boxed?: boolean }
  /** A `std::reference_wrapper`, whose element is the reference. */
  | { readonly kind: 'wrapper'; readonly element: CppType }
  | { readonly kind: 'map'; readonly key: CppType; readonly value: CppType }
  | { readonly kind: 'tuple'; readonly elements: readonly CppType[] }
  | { readonly kind: 'variant'; readonly elements: readonly CppType[] }
  | { readonly kind: 'unique'; readonly target: CppType }
  | { readonly kind: 'shared'; readonly target: CppType; readonly template: string }
  | { readonly kind: 'unsupported' };

/** The C++ types of one kind, as in `TypeOf<'pointer'>`. */
export type TypeOf<Kind extends TypeShape['kind']> = Extract<CppType, { kind: Kind }>;

/** The result and parameter types of a function. */
export interface Prototype {
  readonly result: CppType;
  readonly parameters: readonly CppType[];
}

/** The name and the scope that every declaration has. */
export interface Declaration {
  readonly name: string;
  /** The enclosing namespaces, outermost first, without inline and unnamed ones. */
  readonly namespaces: readonly string[];
  /** The spelling of the class that it is a member of. */
  readonly owner: string | undefined;
  readonly doc: string;
}

export interface CppParameter {
  readonly name: string;
  readonly type: CppType;
  /** The type as the header has it, for naming an overload. */
  readonly written: string;
  readonly hasDefault: boolean;
}

/** A free function, a method or a constructor. */
export interface CppFunction extends Declaration {
  readonly form: 'free' | 'static' | 'method' | 'constructor';
  /** What the shim calls: qualified for a free function, else a member's name. */
  readonly callee: string;
  readonly parameters: readonly CppParameter[];
  readonly result: CppType;
  readonly access: 'public' | 'protected' | 'private';
  readonly refQualifier: '' | '&' | '&&';
  readonly isConst: boolean;
  readonly isVariadic: boolean;
  readonly isNoexcept: boolean;
  readonly isDeprecated: boolean;
  readonly attributes?: FunctionAttributes | undefined;
  /** Whether it is a constructor that is not `explicit`, and so converts implicitly. */
  readonly converts: boolean;
  readonly virtuality: 'none' | 'virtual' | 'pure' | 'final';
  /**
   * Whether users can call it: it is public, and the options select it. Other functions are kept
   * only for overriding, or for implicit conversions.
   */
  readonly isOffered: boolean;
  /**
   * The library's headers do not declare it, so it is not listed as skipped if it cannot be bound.
   */
  readonly isImplicit?: boolean;
  /**
   * It has internal linkage, as a `static` free function does, so each unit of a shim has its own
   * copy.
   */
  readonly isInternal?: boolean;
  /**
   * It must be called by its bare name, because it is a macro, or a friend that only
   * argument-dependent lookup finds.
   */
  readonly isUnqualified?: boolean;
  /**
   * It stands for an assignment such as `object[key] = value`, where the value is its last
   * argument.
   */
  readonly assigns?: boolean;
  /** The library's symbol, for a variadic function that is not inline. */
  readonly exportedAs?: string;
}

/** A field, a static member or a global. */
export interface CppVariable extends Declaration {
  readonly type: CppType;
  /** Whether users can reach it: it is public, and the options select it. */
  readonly isOffered: boolean;
  readonly isInternal?: boolean;
  /** Where a field lies in its class. Other variables have none. */
  readonly place?: { readonly bitOffset: number; readonly bitWidth: number; readonly overlaps: boolean };
  /** Its value, if that is known at bind time. */
  readonly value?: bigint | number | string;
}

/** An enumeration, scoped or not. */
export interface CppEnum extends Declaration {
  /** Empty if it has no name. */
  readonly spelling: string;
  readonly underlying: Primitive;
  readonly isScoped: boolean;
  readonly enumerators: readonly { readonly name: string; readonly value: bigint; readonly doc: string }[];
}

/** The type traits that the compiler is asked about for each class. */
export const traitNames = [
  'complete',
  'triviallyCopyable',
  'triviallyConstructible',
  'defaultConstructible',
  'copyable',
  'assignable',
  'triviallyDestructible',
  'subclassable',
  'destructible',
  'virtualDestructor',
  'polymorphic',
  'abstract',
  'final',
  'exception',
] as const;

export type Traits = Readonly<Record<(typeof traitNames)[number], boolean>>;

/**
 * A class, a struct or a union. It is noted when first mentioned, and filled in once it has been
 * probed.
 */
export interface CppClass extends Declaration {
  readonly spelling: string;
  /**
   * Whether it is the library's own class, whose members are bound. Objects of other classes can
   * only be passed around.
   */
  isOwn: boolean;
  /** Whether the `include` and `exclude` options select its name. */
  readonly isSelected: boolean;
  /** Whether it is an instance of a template. */
  readonly isInstance: boolean;
  /** Unset if the class cannot be named in source code. */
  traits?: Traits;
  size: number;
  alignment: number;
  /** The spellings of its public bases. */
  readonly bases: string[];
  /** Public members, with constructors and virtual methods of any access. */
  readonly functions: CppFunction[];
  /** Its public fields and static members. */
  readonly variables: CppVariable[];
  /** Whether it has a field or a base that is not public. */
  hasHiddenData: boolean;
  /**
   * The spellings of what its fields, of any access, point to without owning. `void` stands for
   * what is not known.
   */
  readonly pointees: Set<string>;
  declaresDestructor: boolean;
  /** The type of `*begin()`, if the class can be iterated. */
  item?: CppType;
}

/** All that was read from a library's headers. */
export interface CppLibrary {
  /** A qualified name as users write it. See `publicNames`. */
  readonly publicName: (name: string) => string;
  /** Every class that is mentioned, by spelling. */
  readonly classes: Map<string, CppClass>;
  readonly enums: CppEnum[];
  readonly functions: CppFunction[];
  readonly variables: CppVariable[];
  /** Typedefs of classes and enumerations, with the spelling that each stands for. */
  readonly aliases: (Declaration & { readonly target: string })[];
  readonly skipped: { readonly name: string; readonly reason: string }[];
}

/** A type as C++ source, with its outermost `const`. */
export function spell(type: CppType): string {
  if (!type.isConst) return type.spelling;
  return type.kind === 'pointer' ? `${type.spelling} const` : `const ${type.spelling}`;
}

/** What a pointer or a reference refers to. Any other type is returned as it is. */
export function referent(type: CppType): CppType {
  return type.kind === 'pointer' || type.kind === 'reference' ? type.target : type;
}

/**
 * Lists a type and every type that it contains or points to. It does not look into smart pointers
 * to objects, or into function types.
 */
export function partsOf(type: CppType): CppType[] {
  if (referent(type) !== type) return [type, ...partsOf(referent(type))];
  if ('element' in type) return [type, ...partsOf(type.element)];
  if ('elements' in type) return [type, ...type.elements.flatMap(partsOf)];
  return type.kind === 'map' ? [type, ...partsOf(type.key), ...partsOf(type.value)] : [type];
}

/** A declaration's full name in C++: `ns::Class::member`. */
export function qualifiedName({ name, namespaces, owner }: Omit<Declaration, 'doc'>): string {
  return [...(owner === undefined ? namespaces : [owner]), name].join('::');
}

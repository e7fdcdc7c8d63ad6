// A library's C++ declarations as plain data. `read/` makes it with libclang, and `lower/` makes a contract of it.
import type { Primitive } from '#client';

/** A type without typedefs. `spelling` is valid before a name, and lacks the outermost `const`. */
export type CppType = TypeShape & { readonly spelling: string; readonly isConst: boolean };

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

export type TypeOf<Kind extends TypeShape['kind']> = Extract<CppType, { kind: Kind }>;

export interface Prototype {
  readonly result: CppType;
  readonly parameters: readonly CppType[];
}

export interface Declaration {
  readonly name: string;
  /** Without inline and unnamed namespaces. */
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
  /** A constructor that is not `explicit`. */
  readonly converts: boolean;
  readonly virtuality: 'none' | 'virtual' | 'pure' | 'final';
  /** It is public and selected. Any other is only there to be overridden, or to convert. */
  readonly isOffered: boolean;
  /** The library's headers do not declare it, so it is not missed if it cannot be bound. */
  readonly isImplicit?: boolean;
  /** It is `static` outside a class: each unit of a shim has its own. */
  readonly isInternal?: boolean;
  /** Its name must stand alone in a call: it is a macro, or a friend that is only found through its arguments. */
  readonly isUnqualified?: boolean;
  /** Its last argument is assigned to what the call with the others refers to. */
  readonly assigns?: boolean;
  /** The library's symbol, for a variadic function that is not inline. */
  readonly exportedAs?: string;
}

/** A field, a static member or a global. */
export interface CppVariable extends Declaration {
  readonly type: CppType;
  /** As for a function. */
  readonly isOffered: boolean;
  readonly isInternal?: boolean;
  /** Only for a field. */
  readonly place?: { readonly bitOffset: number; readonly bitWidth: number; readonly overlaps: boolean };
  /** Its value, if that is known at bind time. */
  readonly value?: bigint | number | string;
}

export interface CppEnum extends Declaration {
  /** Empty if it has no name. */
  readonly spelling: string;
  readonly underlying: Primitive;
  readonly isScoped: boolean;
  readonly enumerators: readonly { readonly name: string; readonly value: bigint; readonly doc: string }[];
}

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

export interface CppClass extends Declaration {
  readonly spelling: string;
  /** It is the library's own, so its members are bound. Any other is only passed around. */
  isOwn: boolean;
  /** The `include` and `exclude` options let its name through. */
  readonly isSelected: boolean;
  /** An instance of a template. */
  readonly isInstance: boolean;
  /** Unset if the class cannot be named in source code. */
  traits?: Traits;
  size: number;
  alignment: number;
  /** The public ones, by spelling. */
  readonly bases: string[];
  /** Public members, with constructors and virtual methods of any access. */
  readonly functions: CppFunction[];
  /** The public ones. */
  readonly variables: CppVariable[];
  hasHiddenData: boolean;
  /** The spellings of what its fields, of any access, point to without owning. `void` stands for what is not known. */
  readonly pointees: Set<string>;
  declaresDestructor: boolean;
  /** What `*begin()` gives. */
  item?: CppType;
}

export interface CppLibrary {
  /** A qualified name as users write it. See `publicNames`. */
  readonly publicName: (name: string) => string;
  /** By spelling. */
  readonly classes: Map<string, CppClass>;
  readonly enums: CppEnum[];
  readonly functions: CppFunction[];
  readonly variables: CppVariable[];
  /** Typedefs of classes and enumerations, with the spelling that each stands for. */
  readonly aliases: (Declaration & { readonly target: string })[];
  readonly skipped: { readonly name: string; readonly reason: string }[];
}

export function spell(type: CppType): string {
  if (!type.isConst) return type.spelling;
  return type.kind === 'pointer' ? `${type.spelling} const` : `const ${type.spelling}`;
}

/** What a pointer or a reference refers to, and any other type itself. */
export function referent(type: CppType): CppType {
  return type.kind === 'pointer' || type.kind === 'reference' ? type.target : type;
}

/** A type and all that it holds or points to, but not what smart pointers own nor what functions take. */
export function partsOf(type: CppType): CppType[] {
  if (referent(type) !== type) return [type, ...partsOf(referent(type))];
  if ('element' in type) return [type, ...partsOf(type.element)];
  if ('elements' in type) return [type, ...type.elements.flatMap(partsOf)];
  return type.kind === 'map' ? [type, ...partsOf(type.key), ...partsOf(type.value)] : [type];
}

/** As C++ names it: `ns::Class::member`. */
export function qualifiedName({ name, namespaces, owner }: Omit<Declaration, 'doc'>): string {
  return [...(owner === undefined ? namespaces : [owner]), name].join('::');
}

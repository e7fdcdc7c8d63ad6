import type { AttributeReader } from '../../attributes/attribute-reader.js';
import type { Cursor } from '../../clang/cursor.js';
import { CursorKind, TypeKind } from '../../clang/kinds.js';
import { type CppClass, type CppFunction, type CppLibrary, qualifiedName } from '../model/model.js';
import { callableClass } from './callable-class.js';
import { isClass, namespacesOf, patternOf } from './enclosing-scope.js';
import { isCallable, readDeclaration, readEnum, readFunction, readVariable } from './read-declarations.js';
import { type TypeObserver, unqualified } from './read-type.js';

/** By convention, namespaces with these names are not for a library's users. */
const privateNamespace = /^_|(^|_)(details?|internal|impl|private)$/i;

/**
 * Gathers a library's declarations over several parses. It only notes that a class exists, and a
 * probe reads the class later.
 */
export class Collector {
  readonly library: CppLibrary;
  /** The classes that were noted since this was last emptied. */
  readonly unread: CppClass[] = [];
  /** The spellings of the classes that were passed to `adopt`. */
  readonly requested = new Set<string>();
  readonly #seen = new Set<string>();
  readonly #owns: (cursor: Cursor) => boolean;
  readonly #selects: (name: string) => boolean;

  constructor(
    owns: (cursor: Cursor) => boolean,
    selects: (name: string) => boolean,
    publicName: CppLibrary['publicName'],
    private readonly attributes: AttributeReader,
  ) {
    this.library = {
      publicName,
      classes: new Map(),
      enums: [],
      functions: [],
      variables: [],
      aliases: [],
      skipped: [],
    };
    this.#owns = owns;
    this.#selects = (name) => selects(publicName(name));
  }

  /** Reads a function with its attributes, and notes the types that it mentions. */
  readFunction(cursor: Cursor): CppFunction {
    return { ...readFunction(cursor, this.observe), attributes: this.attributes.ofFunction([cursor]) };
  }

  /** Notes each class and enumeration the first time that a type mentions it. */
  readonly observe: TypeObserver = (cursor, spelling, callable) => {
    if (callable) {
      if (this.isNew(`class ${spelling}`)) {
        this.library.classes.set(spelling, callableClass(callable));
      }
    } else if (cursor.kind === CursorKind.Enum) {
      if (this.isNew(`enum ${spelling}`)) this.library.enums.push(readEnum(cursor));
    } else if (this.isNew(`class ${spelling}`)) {
      const isInstance = cursor.type.templateArguments.length > 0;
      const written = isInstance ? patternOf(cursor) : (cursor.definition ?? cursor);
      const noted: CppClass = {
        ...readDeclaration(cursor),
        name: cursor.name || (/\w+(?=\)?$)/.exec(spelling)?.[0] ?? ''),
        doc: this.#owns(written) ? written.doc : '',
        spelling,
        isOwn: this.#owns(written),
        isSelected: this.#selects(spelling) || this.#selects(`${spelling}::new`),
        isInstance,
        size: 0,
        alignment: 0,
        bases: [],
        functions: [],
        variables: [],
        hasHiddenData: false,
        pointees: new Set<string>(),
        declaresDestructor: false,
      };
      this.library.classes.set(spelling, noted);
      this.unread.push(noted);
    }
  };

  /**
   * Treats a class as the library's own, so that its members are bound even if another library
   * declares it.
   */
  adopt(cursor: Cursor, spelling: string): void {
    this.observe(cursor, spelling);
    this.requested.add(spelling);
    const noted = this.library.classes.get(spelling);
    if (!noted || noted.isOwn) return;
    noted.isOwn = true;
    if (!this.unread.includes(noted)) this.unread.push(noted);
  }

  /** Returns true only the first time that it is given a key. */
  isNew(key: string): boolean {
    if (this.#seen.has(key)) return false;
    this.#seen.add(key);
    return true;
  }

  /** Whether the `include` and `exclude` options let a member through. */
  offers({ spelling }: CppClass, member: string): boolean {
    return this.#selects(`${spelling}::${member}`);
  }

  /** Lists a declaration as skipped, once, unless the options leave it out anyway. */
  skip(name: string, reason: string): void {
    if (this.#selects(name) && this.isNew(`skip ${name}`)) {
      this.library.skipped.push({ name, reason });
    }
  }

  /** Collects the library's own declarations from those of a file or a namespace. */
  walk(cursors: readonly Cursor[]): void {
    for (const cursor of cursors) {
      if (cursor.kind >= CursorKind.MacroDefinition) continue;
      // An `extern "C"` block may be opened in one file and hold another file's declarations. Some
      // versions of libclang report it as an unexposed declaration.
      if (cursor.kind === CursorKind.LinkageSpec || cursor.kind === CursorKind.UnexposedDecl) {
        this.walk(cursor.children);
      } else if (!this.#owns(cursor)) {
      } else if (cursor.kind === CursorKind.Namespace) {
        this.#walkNamespace(cursor);
      } else if (!cursor.parent || !isClassLike(cursor.parent)) {
        this.#take(cursor);
      }
    }
  }

  /** Collects a type or a typedef, at any scope. A template is listed as skipped. */
  takeType(cursor: Cursor): void {
    if (cursor.kind === CursorKind.Enum || (isClass(cursor) && !cursor.isAnonymous)) {
      // A specialization, like any instance, is only bound once something uses it.
      if (cursor.type.templateArguments.length === 0 && this.#isWanted(cursor)) {
        this.observe(cursor, unqualified(cursor.type));
      }
    } else if (cursor.kind === CursorKind.Typedef || cursor.kind === CursorKind.TypeAlias) {
      this.#takeAlias(cursor);
    } else if (cursor.kind === CursorKind.ClassTemplate || cursor.kind === CursorKind.FunctionTemplate) {
      const name = qualifiedName({ ...readDeclaration(cursor), name: cursor.name.replace(/^(\w+)<.*/, '$1') });
      this.skip(`${name}<…>`, 'it is a template: list the instances that you need in "instantiations"');
    }
  }

  /**
   * Whether the options select a type or any of its members. Other types are only bound if
   * something uses them.
   */
  #isWanted(cursor: Cursor): boolean {
    const spelling = unqualified(cursor.type);
    const scopes = [
      spelling,
      ...(cursor.kind === CursorKind.Enum
        ? [qualifiedName({ ...readDeclaration(cursor), name: '' }).slice(0, -2)]
        : []),
    ];
    const isSelected = ({ name }: Cursor) => scopes.some((scope) => this.#selects(scope ? `${scope}::${name}` : name));
    return this.#selects(spelling) || (cursor.definition ?? cursor).children.some(isSelected);
  }

  #walkNamespace(cursor: Cursor): void {
    if (cursor.isInlineNamespace || !privateNamespace.test(cursor.name)) {
      this.walk(cursor.children);
    } else {
      this.skip([...namespacesOf(cursor), cursor.name, '*'].join('::'), 'its namespace is private by its name');
    }
  }

  #take(cursor: Cursor): void {
    if (cursor.kind === CursorKind.UsingDeclaration) {
      for (const target of cursor.overloads.filter((each) => isCallable(each) && this.#owns(each))) {
        if (!this.isNew(`${namespacesOf(cursor)} ${target.usr}`)) continue;
        this.library.functions.push({ ...this.readFunction(target), namespaces: namespacesOf(cursor) });
      }
    } else if (
      (isCallable(cursor) || cursor.kind === CursorKind.Variable) &&
      !this.#selects(qualifiedName(readDeclaration(cursor)))
    ) {
      return;
    } else if (isCallable(cursor)) {
      if (!cursor.template && this.isNew(cursor.usr)) {
        this.library.functions.push(this.readFunction(cursor));
      }
    } else if (cursor.kind === CursorKind.Variable) {
      if (this.isNew(cursor.usr)) {
        this.library.variables.push(readVariable(cursor.definition ?? cursor, this.observe));
      }
    } else {
      this.takeType(cursor);
    }
  }

  #takeAlias(cursor: Cursor): void {
    const target = cursor.underlyingType.canonical;
    const { declaration } = target;
    if (!declaration || ![TypeKind.Record, TypeKind.Enum].includes(target.kind)) return;
    if (!this.#owns(patternOf(declaration))) return;
    const alias = { ...readDeclaration(cursor), target: unqualified(target) };
    if (!this.isNew(`alias ${qualifiedName(alias)}`)) return;
    this.library.aliases.push(alias);
    // A typedef inside a class can give an instance its name, but does not cause it to be bound,
    // because there would be no end to such instances.
    if (alias.owner === undefined && this.#selects(qualifiedName(alias))) {
      this.observe(declaration, alias.target);
    }
  }
}

function isClassLike(cursor: Cursor): boolean {
  return (
    isClass(cursor) || cursor.kind === CursorKind.ClassTemplate || cursor.kind === CursorKind.PartialSpecialization
  );
}

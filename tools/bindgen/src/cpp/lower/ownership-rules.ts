import { type DeepPartial, type Lifetime, Ownership, type Party, Scope } from '#client';
import { type CppClass, type CppFunction, type CppType, partsOf, referent } from '../model/model.js';
import type { ClassTable } from './class-table.js';
import type { Usage } from './native-type.js';

export const receiver: DeepPartial<Party> = { role: { $case: 'receiver', value: true } };
const result: DeepPartial<Party> = { role: { $case: 'result', value: true } };

/** The names of functions that are likely to keep an argument. */
const storingName = /^(set|add|register|attach|subscribe|insert|append|push|install|connect|bind|init|use)/i;
/** The phrases by which a doc comment says that the caller owns the result. */
const callerDeletes =
  /\bcallers?\s+(?:(?:should|must|has\s+to|is\s+responsible\s+for)\s+delet|owns\s+the|takes\s+ownership)/i;

/**
 * Guesses who owns the objects that one function takes and returns through raw pointers and
 * references, which C++ does not say. In doubt it chooses the longer life: a result is borrowed,
 * and an argument is kept. A hint can correct either.
 */
export class OwnershipRules {
  /** What was guessed, in words. */
  readonly inferences: string[] = [];
  readonly #classes: ClassTable;
  readonly #function: CppFunction;
  readonly #owner: CppClass | undefined;

  constructor(classes: ClassTable, declared: CppFunction) {
    this.#classes = classes;
    this.#function = declared;
    this.#owner = classes.all.get(declared.owner ?? '')?.source;
  }

  /**
   * Whether the function returns an object that may point into the shim's copies of its arguments.
   * Those copies must then live as long as the result.
   */
  get returnsView(): boolean {
    const { result: type } = this.#function;
    const given = this.#isObject(type) && this.#classOf(type);
    const isBound = (this.#function.attributes?.lifetimeBound.length ?? 0) > 0;
    return given ? isBound || this.#classes.isView(given) : false;
  }

  ofResult(): Usage {
    const { result: type } = this.#function;
    return {
      role: 'result',
      temporary: true,
      ...this.#given(type.kind === 'pointer' ? type.target : undefined, false),
    };
  }

  ofArgument(type: CppType): Usage {
    const target = referent(type);
    if (target !== type && target.kind === 'pointer' && !target.isConst) {
      return { role: 'argument', given: this.#given(target.target, true) };
    }
    const usage: Usage = {
      role: 'argument',
      given: this.#given(undefined, true),
      exact: this.#copies(type) || this.#mayReturn(type),
    };
    if (this.#function.form === 'constructor') return { ...usage, ...this.#keptByNewObject(type) };
    if (!this.#stores(type)) {
      return this.returnsView ? { ...usage, lifetime: { scope: Scope.OWNER, party: result } } : usage;
    }
    return { ...usage, ownership: Ownership.KEPT, ...(this.#function.form === 'method' && { party: receiver }) };
  }

  /** How long the functions and implementations in an argument live. */
  ofCallbacks(type: CppType): DeepPartial<Lifetime> | undefined {
    const isCounted = ({ kind }: CppType) => ['function', 'unique', 'shared'].includes(kind);
    if (partsOf(type).some(isCounted)) return { scope: Scope.LIBRARY };
    if (!this.#objectsIn(type).some(({ traits }) => traits?.polymorphic)) {
      // The library's own references also decide the life of callbacks in an object literal, unless
      // another field could hold a raw pointer to one.
      const fields = this.#objectsIn(type).flatMap((each) => this.#classes.fieldsOf(each));
      const parts = fields.flatMap((field) => partsOf(field.type));
      const mayBeBare = parts.some(({ kind }) => kind === 'pointer' || kind === 'class');
      return parts.some(isCounted) && !mayBeBare ? { scope: Scope.LIBRARY } : undefined;
    }
    const { form, isConst } = this.#function;
    if (form === 'constructor' || this.#mayBeKeptByResult(type)) {
      return { scope: Scope.OWNER, party: result };
    }
    if (form === 'method') {
      return isConst ? { scope: Scope.CALL } : { scope: Scope.OWNER, party: receiver };
    }
    return type.kind === 'reference' && !this.#stores(type) ? { scope: Scope.CALL } : undefined;
  }

  /**
   * The ownership of an object that the function returns. Unless the caller owns it, it is borrowed
   * from the receiver, or else from the first object among the arguments.
   */
  #given(pointee: CppType | undefined, isOutput: boolean): Omit<Usage, 'role'> {
    const { form, parameters } = this.#function;
    const position = parameters.findIndex(({ type }) => this.#isObject(referent(type)));
    const first = parameters[position]?.type;
    const source = form === 'method' ? this.#owner : first && this.#classOf(referent(first));
    const party = form === 'method' ? receiver : { role: { $case: 'parameter', value: position } as const };
    const made = pointee && this.#classOf(pointee);
    if (made && this.#handsOver(made, isOutput)) {
      this.inferences.push(`the caller owns the ${made.name} that it gives`);
      return { ownership: Ownership.OWNED, ...(form === 'method' && { party }) };
    }
    return source ? { ownership: Ownership.BORROWED, party, source } : {};
  }

  /**
   * Whether the caller becomes the owner of a returned object. It never does if a public field can
   * point to the object, which may then be in use where no signature shows it.
   */
  #handsOver(made: CppClass, isOutput: boolean): boolean {
    const isFactory = isOutput && this.#function.form === 'static' && made === this.#owner;
    const isHandedOver = isFactory || callerDeletes.test(this.#function.doc);
    return isHandedOver && made.traits?.destructible === true && !this.#classes.isPointedToByField(made);
  }

  /** Decides whether the object that a constructor makes keeps one of its arguments. */
  #keptByNewObject(type: CppType): Omit<Usage, 'role'> {
    const owner = this.#owner;
    const pointees = owner ? this.#classes.pointees(owner) : new Set();
    if (!owner || (pointees.size === 0 && !this.#objectsIn(type).length)) return {};
    const isView = this.#classes.isView(owner);
    const isCopied = type.kind === 'class' || (type.kind === 'reference' && (type.rvalue || type.target.isConst));
    const mayPoint = type.kind === 'reference' && !this.#copies(type) && (pointees.has('void') || this.#pointsTo(type));
    // A field often points to the same memory under another type.
    const isMemory = type.kind === 'pointer' && ['void', 'number', 'class'].includes(type.target.kind);
    const isKept = partsOf(type).some((part) => this.#isObject(part))
      ? !isCopied || isView || mayPoint
      : isMemory || pointees.has('void') || pointees.has(referent(type).spelling) || referent(type).kind === 'stream';
    const lifetime = pointees.size > 0 && { lifetime: { scope: Scope.OWNER, party: result } };
    return { ...(isKept && { ownership: Ownership.KEPT, party: result }), ...lifetime };
  }

  /**
   * Whether the result may keep this argument, as an iterator keeps the filter that it was made
   * with.
   */
  #mayBeKeptByResult(type: CppType): boolean {
    const { result: given, isConst, form } = this.#function;
    if (form === 'method' && !isConst) return false;
    const made = this.#classOf('target' in given ? given.target : given);
    if (!made || this.#classes.isPlain(made)) return false;
    return given.kind !== 'class' || this.#pointsTo(type, made);
  }

  /** Whether the function is likely to keep this argument after it returns. */
  #stores(type: CppType): boolean {
    const { name, form, isConst } = this.#function;
    const target = referent(type);
    if (isConst || type.kind === 'class' || (type.kind === 'reference' && (type.rvalue || target.isConst))) {
      return false;
    }
    if (target.kind === 'stream') {
      return storingName.test(name) && !/^(append|add|insert|push)/i.test(name);
    }
    const objects = this.#objectsIn(type).filter((each) => !this.#classes.isPlain(each));
    return objects.length > 0 && (storingName.test(name) || (form === 'method' && this.#pointsTo(type)));
  }

  /** Whether one of the holder's fields could hold the argument's address. */
  #pointsTo(type: CppType, holder = this.#owner): boolean {
    const pointees = holder && this.#classes.pointees(holder);
    const related = this.#objectsIn(type).flatMap((each) => this.#classes.lineage(each));
    return related.some(({ spelling }) => pointees?.has(spelling));
  }

  /**
   * Whether this is the argument of a copy or move constructor. It needs no conversions, because
   * the other constructors already accept those values.
   */
  #copies(type: CppType): boolean {
    const { form, owner, parameters } = this.#function;
    return form === 'constructor' && parameters.length === 1 && referent(type).spelling === owner;
  }

  /**
   * Whether the function may return a reference to this very argument, which must then not be a
   * temporary.
   */
  #mayReturn(type: CppType): boolean {
    const { result: given, form } = this.#function;
    return form !== 'method' && given.kind === 'reference' && given.spelling === type.spelling;
  }

  #objectsIn(type: CppType): CppClass[] {
    return partsOf(type).flatMap((part) => this.#classOf(part) ?? []);
  }

  #isObject(type: CppType): boolean {
    const found = this.#classOf(type);
    return found !== undefined && !this.#classes.isPlain(found);
  }

  #classOf(type: CppType): CppClass | undefined {
    return type.kind === 'class' ? this.#classes.all.get(type.spelling)?.source : undefined;
  }
}

import { groupBy, Ownership, Storage } from '#client';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { type CppFunction, type CppType, qualifiedName } from '../model/model.js';
import { bindFunction } from './bind-function.js';
import type { BindingBuilder } from './binding-builder.js';
import type { BoundClass } from './class-table.js';
import { marshalType } from './marshal-type.js';
import { codecName } from './marshaller.js';
import { distinctOverloads, withDefaults, writtenParameters } from './overloads.js';

/** Binds the functions of one class, or the free functions. */
export function bindFunctions(builder: BindingBuilder, functions: readonly CppFunction[]): void {
  const declarations = distinctOverloads(functions.filter((each) => each.isOffered && isCallable(builder, each)));
  const byName = groupBy(declarations, qualifiedName);
  for (const declared of declarations) {
    const name = qualifiedName(declared);
    const isOverloaded = byName.get(name)?.length !== 1;
    const failures = withDefaults(declared).map((each) => builder.failureOf(() => bindFunction(builder, each)));
    // Default arguments give a function several forms. It is only listed as skipped if none of them
    // can be bound.
    const [reason] = failures;
    if (reason !== undefined && !failures.includes(undefined) && !declared.isImplicit) {
      builder.skipped.push({ name: isOverloaded ? name + writtenParameters(declared) : name, reason });
    }
    const assignment = assignmentThrough(declared);
    if (assignment) builder.attempt(undefined, () => bindFunction(builder, assignment));
  }
}

function isCallable(builder: BindingBuilder, { form, owner }: CppFunction): boolean {
  return form !== 'constructor' || !builder.classes.all.get(owner ?? '')?.source.traits?.abstract;
}

/**
 * Makes the member for `object[key] = value`. It is needed because the client only gets a copy of
 * the value that `operator[]` refers to.
 */
function assignmentThrough(declared: CppFunction): CppFunction | undefined {
  const { name, result, parameters } = declared;
  if (!['operator[]', 'operator()'].includes(name) || result.kind !== 'reference') return undefined;
  if (result.target.isConst || result.rvalue) return undefined;
  const value = { name: 'value', type: result.target, written: result.target.spelling, hasDefault: false };
  const nothing: CppType = { kind: 'void', spelling: 'void', isConst: false };
  return { ...declared, name: `${name}=`, parameters: [...parameters, value], result: nothing, assigns: true };
}

/**
 * The default and copy constructors that the compiler declares. Copying is also how a plain value
 * gets a handle, on which its methods can be called.
 */
export function implicitConstructors({ source, type }: BoundClass): CppFunction[] {
  if (!source.isOwn && !type.plain) return [];
  const self: CppType = { kind: 'class', spelling: source.spelling, isConst: true };
  const other: CppType = {
    kind: 'reference',
    target: self,
    rvalue: false,
    spelling: `const ${self.spelling}&`,
    isConst: false,
  };
  const original = { name: 'other', type: other, written: `const ${source.name}&`, hasDefault: false };
  // C++ allows the copying of a class that owns a raw pointer, which would then be freed twice.
  const isSafeToCopy =
    source.traits?.copyable &&
    (type.plain || (!source.declaresDestructor && !source.hasHiddenData) || source.traits.triviallyCopyable);
  const lists = [
    ...(source.traits?.defaultConstructible && !source.functions.some(isDefaultConstructor) ? [[]] : []),
    ...(source.isOwn && isSafeToCopy ? [[original]] : []),
  ];
  return lists.map((parameters) => ({
    name: source.name,
    namespaces: source.namespaces,
    owner: source.spelling,
    doc: '',
    callee: source.name,
    form: 'constructor',
    access: 'public',
    refQualifier: '',
    virtuality: 'none',
    isConst: false,
    isVariadic: false,
    isNoexcept: false,
    isDeprecated: false,
    converts: false,
    isOffered: source.isSelected,
    isImplicit: true,
    parameters,
    result: self,
  }));
}

function isDefaultConstructor({ form, parameters }: CppFunction): boolean {
  return form === 'constructor' && parameters.every(({ hasDefault }) => hasDefault);
}

/** Adds `$items`, which lists the elements of a class that has `begin()` and `end()`. */
export function bindItems(builder: BindingBuilder, { source, index }: BoundClass): void {
  const { item, spelling } = source;
  if (!item) return;
  builder.attempt(undefined, () => {
    if (item.kind === 'void') throw new UnbindableError('it yields nothing');
    // An iterator often yields a reference to a view that it holds itself, which does not outlast
    // the loop.
    const target = item.kind === 'reference' ? builder.classes.all.get(item.target.spelling) : undefined;
    const isTransient = item.kind === 'reference' && target && builder.classes.isView(target.source);
    const party = { role: { $case: 'receiver', value: true } } as const;
    const usage = { role: 'result', ownership: Ownership.BORROWED, party, source } as const;
    const element = marshalType(builder, isTransient ? item.target : item, usage);
    const codec = codecName('Items', element.codec);
    const symbol = builder.export({
      name: `${spelling} items`,
      result: `${codec}::Wire`,
      parameters: [`${spelling}* self`],
      body: [`return ${codec}::lower(*self);`],
    });
    const result = builder.types.add({ $case: 'sequence', value: { element: element.type, storage: Storage.COUNTED } });
    const doc = 'All that lies between `begin()` and `end()`.';
    builder.addMember({ owner: index, name: '$items', instance: true, symbol, signature: { result }, doc });
  });
}

import { type CppClass, type CppFunction, type TypeOf, traitNames } from '../model/model.js';

/**
 * Models a `std::function` that the library returns as a class with an `operator()`, so that the
 * client can hold it and call it.
 */
export function callableClass(type: TypeOf<'function'>): CppClass {
  const { spelling, result } = type;
  const call: CppFunction = {
    name: 'operator()',
    callee: 'operator()',
    namespaces: [],
    owner: spelling,
    doc: '',
    result,
    form: 'method',
    access: 'public',
    refQualifier: '',
    virtuality: 'none',
    isConst: true,
    isVariadic: false,
    isNoexcept: false,
    isDeprecated: false,
    converts: false,
    isOffered: true,
    isImplicit: true,
    parameters: type.parameters.map((each) => ({ name: '', type: each, written: each.spelling, hasDefault: false })),
  };
  const trueTraits = ['complete', 'copyable', 'destructible'];
  return {
    name: 'function',
    namespaces: ['std'],
    owner: undefined,
    doc: '',
    spelling,
    size: 0,
    alignment: 0,
    isOwn: false,
    isSelected: true,
    isInstance: true,
    hasHiddenData: true,
    declaresDestructor: true,
    bases: [],
    functions: [call],
    variables: [],
    pointees: new Set(),
    traits: Object.fromEntries(traitNames.map((name) => [name, trueTraits.includes(name)])) as CppClass['traits'],
  };
}

import { Constant, MemberKind, Ownership, Primitive, Scope, type Signature } from '#client';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { inferInCallback } from '../../inference/infer-lengths.js';
import { type CppType, type CppVariable, qualifiedName } from '../model/model.js';
import { integerConstant } from './bind-names.js';
import type { BindingBuilder } from './binding-builder.js';
import { marshalType } from './marshal-type.js';
import { type Marshaller, withCodec } from './marshaller.js';
import { countedText, type Usage } from './native-type.js';
import { receiver } from './ownership-rules.js';
import { isValue } from './records.js';

/**
 * Binds a field, a static member or a global. It becomes a constant if its value is known, an event
 * if it is a `std::function`, and otherwise a property.
 */
export function bindVariable(builder: BindingBuilder, variable: CppVariable): void {
  if (!variable.isOffered) return;
  const { name, doc, type } = variable;
  const value = constantOf(builder, variable);
  if (value) {
    return void builder.constants.push(Constant.fromPartial({ ...builder.placeOf(variable), name, doc, value }));
  }
  builder.attempt(qualifiedName(variable), () => {
    const member = { ...builder.placeOf(variable), name, doc, instance: variable.place !== undefined };
    if (variable.owner !== undefined && member.owner === 0) {
      throw new UnbindableError('its class has no name');
    }
    const property = { ...member, kind: MemberKind.PROPERTY };
    if (type.kind !== 'function' || type.isConst) {
      const { type: result, symbol } = exportGetter(builder, variable);
      const setter = builder.attempt(undefined, () => exportSetter(builder, variable));
      const access = setter ? { setter: setter.symbol, setterType: setter.type } : { readOnly: true };
      return builder.addMember({ ...property, symbol, signature: { result }, ...access });
    }
    const setter = exportSetter(builder, variable);
    const signature = builder.types.at(setter.type).value as Signature;
    const parameters = [{ name: 'handler', type: setter.type, lifetime: { scope: Scope.LIBRARY } }];
    const subscribe = builder.addMember({ ...member, hidden: true, symbol: setter.symbol, signature: { parameters } });
    builder.addMember({ ...member, kind: MemberKind.EVENT, signature, hooks: { subscribe } });
    return builder.addMember({
      ...property,
      writeOnly: true,
      setter: setter.symbol,
      signature: { result: setter.type },
    });
  });
}

function constantOf(builder: BindingBuilder, { type, value }: CppVariable): Constant['value'] {
  if (typeof value === 'string') return { $case: 'text', value };
  const enumeration = builder.library.enums.find(({ spelling }) => spelling === type.spelling);
  const primitive = type.kind === 'number' ? type.primitive : enumeration?.underlying;
  if (value === undefined || primitive === undefined) return undefined;
  if (primitive === Primitive.BOOL) return { $case: 'boolean', value: value !== 0n };
  return typeof value === 'number' ? { $case: 'number', value } : integerConstant(value, primitive);
}

/**
 * Adds the shim function that reads a variable. An object is returned by reference, and a value is
 * copied.
 */
function exportGetter(builder: BindingBuilder, variable: CppVariable): { symbol: string; type: number } {
  const { type, place, owner = '' } = variable;
  const source = builder.classes.all.get(owner)?.source;
  const usage: Usage = { role: 'result', ...(place && { ownership: Ownership.BORROWED, party: receiver, source }) };
  const isObject = type.kind === 'class' && !isValue(builder, type);
  const read: CppType = isObject ? { ...type, kind: 'reference', target: type, rvalue: false, isConst: false } : type;
  const marshaller = textField(builder, type) ?? marshalType(builder, read, usage);
  const body = [`return ${marshaller.encode(accessTo(variable))};`];
  const symbol = builder.export({ ...accessor(variable, 'get', []), result: marshaller.wire, body });
  return { symbol, type: marshaller.type };
}

/** Adds the shim function that assigns a variable, or throws an `UnbindableError`. */
function exportSetter(builder: BindingBuilder, variable: CppVariable): { symbol: string; type: number } {
  const { type, place } = variable;
  if (!isAssignable(builder, type)) throw new UnbindableError('it cannot be assigned');
  const party = place && receiver;
  const kept = { ownership: Ownership.KEPT, party, lifetime: { scope: place ? Scope.OWNER : Scope.CLIENT, party } };
  const marshaller =
    textField(builder, type) ?? marshalType(builder, type, { role: 'argument', ...(type.kind !== 'class' && kept) });
  // Nothing says when the library has finished with a raw function pointer, so the callback is
  // never released.
  const isCallback = type.kind === 'pointer' && type.target.kind === 'signature';
  const assignment =
    type.kind === 'array' && type.builtIn
      ? `${marshaller.codec}::assign(${accessTo(variable)}, value);`
      : `${accessTo(variable)} = ${marshaller.decode('value')};`;
  const symbol = builder.export({
    ...accessor(variable, 'set', [`${marshaller.wire} value`]),
    result: 'void',
    body: [...(isCallback ? ['outrigger::retain_callback(reinterpret_cast<void*>(value));'] : []), assignment],
  });
  return { symbol, type: inferInCallback(builder.types, marshaller.type) };
}

function isAssignable(builder: BindingBuilder, type: CppType): boolean {
  if (type.isConst || type.kind === 'reference') return false;
  if (type.kind === 'array') return isAssignable(builder, type.element);
  return type.kind !== 'class' || builder.classes.all.get(type.spelling)?.source.traits?.assignable === true;
}

/** The marshaller for a built-in array of characters, which is bound as text. */
function textField(builder: BindingBuilder, type: CppType): Marshaller | undefined {
  if (type.kind !== 'array' || !type.builtIn || type.element.kind !== 'number' || !type.element.unit) {
    return undefined;
  }
  return withCodec(countedText(builder, type.element.unit), 'TextField', type.element.spelling, type.count);
}

function accessTo(variable: CppVariable): string {
  return variable.place ? `self->${variable.name}` : `::${qualifiedName(variable)}`;
}

function accessor(variable: CppVariable, verb: string, parameters: readonly string[]) {
  return {
    name: `${qualifiedName(variable)} ${verb}`,
    parameters: [...(variable.place ? [`${variable.owner}* self`] : []), ...parameters],
    sharesState: variable.isInternal,
  };
}

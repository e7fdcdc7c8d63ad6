import { Constant, MemberKind, Ownership, Primitive, Scope, type Signature } from '#client';
import { Unbindable } from '../../c/unbindable.js';
import { inferInCallback } from '../../hints/infer-lengths.js';
import { type CppType, type CppVariable, qualifiedName } from '../model.js';
import { integerConstant } from './bind-names.js';
import { cross } from './cross.js';
import { type Crossing, coded } from './crossing.js';
import { countedText, type Use } from './native-type.js';
import type { Output } from './output.js';
import { receiver } from './ownership.js';
import { isValue } from './records.js';

/** A field, a static member or a global: a constant if its value is known, an event if it is a function, or a property. */
export function bindVariable(output: Output, variable: CppVariable): void {
  if (!variable.isOffered) return;
  const { name, doc, type } = variable;
  const value = constantOf(output, variable);
  if (value) return void output.constants.push(Constant.fromPartial({ ...output.placeOf(variable), name, doc, value }));
  output.attempt(qualifiedName(variable), () => {
    const member = { ...output.placeOf(variable), name, doc, instance: variable.place !== undefined };
    if (variable.owner !== undefined && member.owner === 0) throw new Unbindable('its class has no name');
    const property = { ...member, kind: MemberKind.PROPERTY };
    if (type.kind !== 'function' || type.isConst) {
      const { type: result, symbol } = exportGetter(output, variable);
      const setter = output.attempt(undefined, () => exportSetter(output, variable));
      const access = setter ? { setter: setter.symbol, setterType: setter.type } : { readOnly: true };
      return output.addMember({ ...property, symbol, signature: { result }, ...access });
    }
    const setter = exportSetter(output, variable);
    const signature = output.types.at(setter.type).value as Signature;
    const parameters = [{ name: 'handler', type: setter.type, lifetime: { scope: Scope.LIBRARY } }];
    const subscribe = output.addMember({ ...member, hidden: true, symbol: setter.symbol, signature: { parameters } });
    output.addMember({ ...member, kind: MemberKind.EVENT, signature, hooks: { subscribe } });
    return output.addMember({
      ...property,
      writeOnly: true,
      setter: setter.symbol,
      signature: { result: setter.type },
    });
  });
}

function constantOf(output: Output, { type, value }: CppVariable): Constant['value'] {
  if (typeof value === 'string') return { $case: 'text', value };
  const enumeration = output.library.enums.find(({ spelling }) => spelling === type.spelling);
  const primitive = type.kind === 'number' ? type.primitive : enumeration?.underlying;
  if (value === undefined || primitive === undefined) return undefined;
  if (primitive === Primitive.BOOL) return { $case: 'boolean', value: value !== 0n };
  return typeof value === 'number' ? { $case: 'number', value } : integerConstant(value, primitive);
}

function exportGetter(output: Output, variable: CppVariable): { symbol: string; type: number } {
  const { type, place, owner = '' } = variable;
  const source = output.classes.all.get(owner)?.source;
  const use: Use = { role: 'result', ...(place && { ownership: Ownership.BORROWED, party: receiver, source }) };
  const isObject = type.kind === 'class' && !isValue(output, type);
  const read: CppType = isObject ? { ...type, kind: 'reference', target: type, rvalue: false, isConst: false } : type;
  const crossing = textField(output, type) ?? cross(output, read, use);
  const body = [`return ${crossing.lower(accessTo(variable))};`];
  const symbol = output.export({ ...accessor(variable, 'get', []), result: crossing.wire, body });
  return { symbol, type: crossing.type };
}

function exportSetter(output: Output, variable: CppVariable): { symbol: string; type: number } {
  const { type, place } = variable;
  if (!isAssignable(output, type)) throw new Unbindable('it cannot be assigned');
  const party = place && receiver;
  const kept = { ownership: Ownership.KEPT, party, lifetime: { scope: place ? Scope.OWNER : Scope.CLIENT, party } };
  const crossing =
    textField(output, type) ?? cross(output, type, { role: 'argument', ...(type.kind !== 'class' && kept) });
  // Nothing says when the library is done with a bare function pointer, so it is never let go.
  const isCallback = type.kind === 'pointer' && type.target.kind === 'signature';
  const assignment =
    type.kind === 'array' && type.builtIn
      ? `${crossing.codec}::assign(${accessTo(variable)}, value);`
      : `${accessTo(variable)} = ${crossing.raise('value')};`;
  const symbol = output.export({
    ...accessor(variable, 'set', [`${crossing.wire} value`]),
    result: 'void',
    body: [...(isCallback ? ['outrigger::retain_callback(reinterpret_cast<void*>(value));'] : []), assignment],
  });
  return { symbol, type: inferInCallback(output.types, crossing.type) };
}

function isAssignable(output: Output, type: CppType): boolean {
  if (type.isConst || type.kind === 'reference') return false;
  if (type.kind === 'array') return isAssignable(output, type.element);
  return type.kind !== 'class' || output.classes.all.get(type.spelling)?.source.traits?.assignable === true;
}

function textField(output: Output, type: CppType): Crossing | undefined {
  if (type.kind !== 'array' || !type.builtIn || type.element.kind !== 'number' || !type.element.unit) return undefined;
  return coded(countedText(output, type.element.unit), 'TextField', type.element.spelling, type.count);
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

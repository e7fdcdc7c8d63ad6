import { MemberKind, Ownership } from '#client';
import { Unbindable } from '../../c/unbindable.js';
import { type CppFunction, type CppType, qualifiedName, referent, spell } from '../model.js';
import { cross } from './cross.js';
import { type Crossing, codecName, same } from './crossing.js';
import { pointerTo } from './native-type.js';
import type { Output, ShimFunction } from './output.js';
import { signatureOf, writtenParameters } from './overloads.js';
import { Custody } from './ownership.js';

type Call = Pick<ShimFunction, 'result' | 'body'> & { readonly type: number };

/**
 * Adds a member and its shim function, or is `Unbindable`. What may stand in for an object is a convenience, so a
 * function whose shim is rejected is tried again with handles alone.
 */
export function bindFunction(output: Output, declared: CppFunction): void {
  const reason = output.failureOf(() => bindAs(output, declared, false));
  if (reason === undefined) return;
  const custody = new Custody(output.classes, declared);
  const hasStandIns = declared.parameters.some(({ type }) => {
    const use = custody.ofArgument(type);
    return cross(output, type, use).codec !== cross(output, type, { ...use, bare: true }).codec;
  });
  if (!hasStandIns) throw new Unbindable(reason);
  bindAs(output, declared, true);
}

function bindAs(output: Output, declared: CppFunction, bare: boolean): void {
  const { form, owner, parameters } = declared;
  if (owner !== undefined && !output.classes.all.has(owner)) throw new Unbindable('its class has no name');
  const custody = new Custody(output.classes, declared);
  const crossed = parameters.map((parameter, index) => ({
    ...parameter,
    crossing: cross(output, parameter.type, { ...custody.ofArgument(parameter.type), bare }),
    wire: `a${index}`,
  }));
  const values = crossed.map(({ crossing, wire }) => crossing.raise(wire));
  const call =
    form === 'constructor' ? construction(output, declared, values) : invocation(output, declared, values, custody);
  const receiver = form === 'method' ? [`${declared.isConst ? 'const ' : ''}${owner}* self`] : [];
  const symbol = output.export({
    name: qualifiedName(declared),
    detail: signatureOf(declared) + (bare ? ' bare' : ''),
    parameters: [...receiver, ...crossed.map(({ crossing, wire }) => `${crossing.wire} ${wire}`)],
    sharesState: declared.isInternal,
    ...call,
  });

  const name = form === 'constructor' ? 'new' : declared.name;
  const direct = directSymbol(declared, call, crossed);
  const index = output.addMember({
    ...output.placeOf(declared),
    name,
    kind: form === 'constructor' ? MemberKind.CONSTRUCTOR : MemberKind.UNSPECIFIED,
    instance: form === 'method',
    symbol: direct ?? symbol,
    overload: name + writtenParameters(declared),
    signature: {
      parameters: crossed.map(({ name, type, crossing }) => ({
        name,
        type: crossing.type,
        lifetime: custody.ofCallbacks(type),
      })),
      result: call.type,
      ...(direct && { open: true, fixedParameters: parameters.length }),
    },
    extends: leftOperand(output, declared),
    inferences: custody.inferences,
    deprecated: declared.isDeprecated,
    doc: declared.doc,
  });
  output.members[index]?.signature?.parameters.forEach((parameter, position) => {
    const type = parameters[position]?.type;
    if (type?.kind === 'pointer' && type.target.kind === 'number' && type.target.unit)
      output.textBuffers.add(parameter);
  });
}

function invocation(output: Output, declared: CppFunction, values: readonly string[], custody: Custody): Call {
  const { form, owner, callee, refQualifier, result, assigns } = declared;
  const object = refQualifier === '&&' ? 'std::move(*self).' : 'self->';
  const target = form === 'free' ? callee : `${form === 'method' ? object : `${owner}::`}${callee}`;
  // The parentheses keep a function-like macro of the same name away.
  const called = `${declared.isBare ? target : `(${target})`}(${values.slice(0, assigns ? -1 : undefined).join(', ')})`;
  const expression = assigns ? `${called} = ${values.at(-1)}` : called;
  // A function that returns its stream does so only for chaining.
  if (result.kind === 'void' || referent(result).kind === 'stream')
    return { type: 0, result: 'void', body: [`${expression};`] };
  const crossing = cross(output, result, custody.ofResult());
  // An object that is returned by value is made in its final place, so it need not be movable.
  const isNew = result.kind === 'class' && crossing.codec === codecName('Copied', result.spelling);
  const body = isNew
    ? returnNew(`new ${result.spelling}(${expression})`, values.length > 0 && custody.givesView)
    : [`return ${crossing.lower(expression)};`];
  return { type: crossing.type, result: crossing.wire, body };
}

/** An object that may refer to its arguments keeps those that the shim made. */
function returnNew(created: string, mayRefer: boolean, lower = (object: string) => object): string[] {
  if (!mayRefer) return [`return ${lower(created)};`];
  return [
    'const std::size_t frame = outrigger::enter();',
    `return ${lower(`outrigger::constructed(frame, ${created})`)};`,
  ];
}

function construction(output: Output, { owner = '' }: CppFunction, values: readonly string[]): Call {
  const bound = output.classes.all.get(owner);
  if (!bound) throw new Unbindable('its class has no name');
  const { source, index } = bound;
  const self: CppType = { kind: 'class', spelling: owner, isConst: false };
  const sharedBy = output.classes.sharedPointerOf(source);
  const unshared = source.traits?.destructible ? Ownership.OWNED : Ownership.UNSPECIFIED;
  const type = pointerTo(
    output,
    index,
    self,
    { role: 'result', ownership: sharedBy ? Ownership.SHARED : unshared },
    true,
  );
  const created = `new ${owner}(${values.join(', ')})`;
  const mayRefer = values.length > 0 && output.classes.pointees(source).size > 0;
  if (!sharedBy) return { type, result: `${owner}*`, body: returnNew(created, mayRefer) };
  const codec = codecName('Shared', sharedBy, owner);
  return {
    type,
    result: `${codec}::Wire`,
    body: returnNew(created, mayRefer, (object) => `${codec}::adopt(${object})`),
  };
}

/**
 * No function can pass on its `...`, so the host calls a variadic one itself, where C could. Its shim function then
 * only proves that it links.
 */
function directSymbol(declared: CppFunction, call: Call, crossed: readonly { type: CppType; crossing: Crossing }[]) {
  const isNative = ({ type, crossing }: (typeof crossed)[number]) => crossing.codec === same(0, type.spelling).codec;
  const isLikeC = crossed.every(isNative) && call.result === spell({ ...declared.result, isConst: false });
  const isFixed = declared.form !== 'constructor' && declared.virtuality === 'none';
  return declared.isVariadic && isLikeC && isFixed ? declared.exportedAs : undefined;
}

/** An operator that is not a member is also offered on its left operand. */
function leftOperand(output: Output, { form, name, parameters: [first] }: CppFunction): number {
  if (form !== 'free' || !/^operator\W/.test(name) || !first) return 0;
  return output.classes.all.get(referent(first.type).spelling)?.index ?? 0;
}

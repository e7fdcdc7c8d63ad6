import { MemberKind, Ownership } from '#client';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { type CppFunction, type CppType, qualifiedName, referent, spell } from '../model/model.js';
import type { BindingBuilder, ShimFunction } from './binding-builder.js';
import { marshalType } from './marshal-type.js';
import { codecName, type Marshaller, passThrough } from './marshaller.js';
import { pointerTo } from './native-type.js';
import { signatureOf, writtenParameters } from './overloads.js';
import { OwnershipRules } from './ownership-rules.js';

/** The body and the C result type of a shim function, with the contract's type for its result. */
type Call = Pick<ShimFunction, 'result' | 'body'> & { readonly type: number };

/**
 * Adds a member and its shim function, or throws an `UnbindableError`. Accepting conversions and
 * object literals in place of objects is only a convenience, so a function whose shim was rejected
 * is tried again with handles alone.
 */
export function bindFunction(builder: BindingBuilder, declared: CppFunction): void {
  const reason = builder.failureOf(() => bindAs(builder, declared, false));
  if (reason === undefined) return;
  const rules = new OwnershipRules(builder.classes, declared);
  const hasStandIns = declared.parameters.some(({ type }) => {
    const usage = rules.ofArgument(type);
    const withHandles = { ...usage, handlesOnly: true };
    return marshalType(builder, type, usage).codec !== marshalType(builder, type, withHandles).codec;
  });
  if (!hasStandIns) throw new UnbindableError(reason);
  bindAs(builder, declared, true);
}

/** Binds a function in one of the two forms that `bindFunction` tries. */
function bindAs(builder: BindingBuilder, declared: CppFunction, handlesOnly: boolean): void {
  const { form, owner, parameters } = declared;
  if (owner !== undefined && !builder.classes.all.has(owner)) {
    throw new UnbindableError('its class has no name');
  }
  const rules = new OwnershipRules(builder.classes, declared);
  const marshalled = parameters.map((parameter, index) => ({
    ...parameter,
    marshaller: marshalType(builder, parameter.type, { ...rules.ofArgument(parameter.type), handlesOnly }),
    wire: `a${index}`,
  }));
  const values = marshalled.map(({ marshaller, wire }) => marshaller.decode(wire));
  const call =
    form === 'constructor' ? construction(builder, declared, values) : invocation(builder, declared, values, rules);
  const qualifier = declared.isConst ? 'const ' : '';
  const receiver = form === 'method' ? [`${qualifier}${owner}* self`] : [];
  const symbol = builder.export({
    name: qualifiedName(declared),
    detail: signatureOf(declared) + (handlesOnly ? ' bare' : ''),
    parameters: [...receiver, ...marshalled.map(({ marshaller, wire }) => `${marshaller.wire} ${wire}`)],
    sharesState: declared.isInternal,
    ...call,
  });

  const name = form === 'constructor' ? 'new' : declared.name;
  const direct = directSymbol(declared, call, marshalled);
  const index = builder.addMember({
    ...builder.placeOf(declared),
    name,
    kind: form === 'constructor' ? MemberKind.CONSTRUCTOR : MemberKind.UNSPECIFIED,
    instance: form === 'method',
    symbol: direct ?? symbol,
    overload: name + writtenParameters(declared),
    signature: {
      parameters: marshalled.map(({ name, type, marshaller }) => ({
        name,
        type: marshaller.type,
        lifetime: rules.ofCallbacks(type),
      })),
      result: call.type,
      ...(direct && { open: true, fixedParameters: parameters.length }),
    },
    extends: leftOperand(builder, declared),
    inferences: rules.inferences,
    deprecated: declared.isDeprecated,
    doc: declared.doc,
  });
  const signature = builder.members[index]?.signature;
  if (signature && declared.attributes) builder.attributes.functions.set(signature, declared.attributes);
  signature?.parameters.forEach((parameter, position) => {
    const type = parameters[position]?.type;
    if (type?.kind === 'pointer' && type.target.kind === 'number' && type.target.unit) {
      builder.textBuffers.add(parameter);
    }
  });
}

/**
 * Writes the call of a function or a method. `values` are the C++ expressions for its arguments.
 */
function invocation(
  builder: BindingBuilder,
  declared: CppFunction,
  values: readonly string[],
  rules: OwnershipRules,
): Call {
  const { form, owner, callee, refQualifier, result, assigns } = declared;
  const object = refQualifier === '&&' ? 'std::move(*self).' : 'self->';
  const memberPrefix = form === 'method' ? object : `${owner}::`;
  const target = form === 'free' ? callee : memberPrefix + callee;
  const args = assigns ? values.slice(0, -1) : values;
  // The parentheses stop a function-like macro of the same name from expanding.
  const called = `${declared.isUnqualified ? target : `(${target})`}(${args.join(', ')})`;
  const expression = assigns ? `${called} = ${values.at(-1)}` : called;
  // A function that returns its stream does so only for chaining.
  if (result.kind === 'void' || referent(result).kind === 'stream') {
    return { type: 0, result: 'void', body: [`${expression};`] };
  }
  const marshaller = marshalType(builder, result, rules.ofResult());
  // An object that is returned by value is made in its final place, so it need not be movable.
  const isNew = result.kind === 'class' && marshaller.codec === codecName('Copied', result.spelling);
  const body = isNew
    ? returnNew(`new ${result.spelling}(${expression})`, values.length > 0 && rules.returnsView)
    : [`return ${marshaller.encode(expression)};`];
  return { type: marshaller.type, result: marshaller.wire, body };
}

/**
 * Writes the statements that return a new object. If it may refer to its arguments, the copies that
 * the shim made of them live as long as it does.
 */
function returnNew(created: string, mayRefer: boolean, encode = (object: string) => object): string[] {
  if (!mayRefer) return [`return ${encode(created)};`];
  return [
    'const std::size_t frame = outrigger::enter();',
    `return ${encode(`outrigger::constructed(frame, ${created})`)};`,
  ];
}

/** Writes the call of a constructor. */
function construction(builder: BindingBuilder, { owner = '' }: CppFunction, values: readonly string[]): Call {
  const bound = builder.classes.all.get(owner);
  if (!bound) throw new UnbindableError('its class has no name');
  const { source, index } = bound;
  const self: CppType = { kind: 'class', spelling: owner, isConst: false };
  const sharedBy = builder.classes.sharedPointerOf(source);
  const unshared = source.traits?.destructible ? Ownership.OWNED : Ownership.UNSPECIFIED;
  const ownership = sharedBy ? Ownership.SHARED : unshared;
  const type = pointerTo(builder, index, self, { role: 'result', ownership }, true);
  const created = `new ${owner}(${values.join(', ')})`;
  const mayRefer = values.length > 0 && builder.classes.pointees(source).size > 0;
  if (!sharedBy) return { type, result: `${owner}*`, body: returnNew(created, mayRefer) };
  const codec = codecName('Shared', sharedBy, owner);
  return {
    type,
    result: `${codec}::Wire`,
    body: returnNew(created, mayRefer, (object) => `${codec}::adopt(${object})`),
  };
}

/**
 * Returns the library's own symbol for a variadic function whose types are all valid in C. A
 * wrapper cannot forward `...`, so the host calls that symbol directly, and the shim function only
 * proves that it links.
 */
function directSymbol(
  declared: CppFunction,
  call: Call,
  marshalled: readonly { type: CppType; marshaller: Marshaller }[],
) {
  const isNative = ({ type, marshaller }: (typeof marshalled)[number]) =>
    marshaller.codec === passThrough(0, type.spelling).codec;
  const isLikeC = marshalled.every(isNative) && call.result === spell({ ...declared.result, isConst: false });
  const isFixed = declared.form !== 'constructor' && declared.virtuality === 'none';
  return declared.isVariadic && isLikeC && isFixed ? declared.exportedAs : undefined;
}

/**
 * For a free operator, the class of its left operand, on which it is also offered as a method.
 * Otherwise 0.
 */
function leftOperand(builder: BindingBuilder, { form, name, parameters: [first] }: CppFunction): number {
  if (form !== 'free' || !/^operator\W/.test(name) || !first) return 0;
  return builder.classes.all.get(referent(first.type).spelling)?.index ?? 0;
}

import { type Member, type Parameter, Role } from '#client';
import type { Draft } from '../contract/draft.js';
import type { NativeSource } from '../headers/native-source.js';
import type { Declarations } from './declarations.js';
import { type ConstantValue, evaluateAll, expandAll } from './evaluate.js';
import { isSelfContained, type Macro, macrosOf } from './macros.js';

/**
 * A macro that only calls a function, with its own parameters in order and constants for the rest.
 */
interface Forwarder {
  readonly macro: Macro;
  readonly callee: Member;
  /**
   * For each parameter of the callee, the constant expression that the macro passes. It is
   * undefined where the macro passes on one of its own parameters.
   */
  readonly fixed: readonly (string | undefined)[];
}

/**
 * Binds the macros that stand for a function: another name for one (`#define mpz_add __gmpz_add`),
 * or a call of one (`#define deflateInit(s, l) deflateInit_(s, l, ZLIB_VERSION,
 * sizeof(z_stream))`). They need no compiler.
 */
export function readMacroFunctions(source: NativeSource, draft: Draft, declarations: Declarations): void {
  const taken = new Set(draft.members.map(({ name }) => name));
  const macros = macrosOf(source).filter(
    ({ name, body, parameters = [] }) =>
      !taken.has(name) &&
      /^[(\s]*[\p{L}_]/u.test(body) &&
      isSelfContained(body.replaceAll('##', '')) &&
      !parameters.join().includes('...') &&
      source.selects(name),
  );
  const expansions = expandAll(source, macros.map(useOf));
  const forwarders = macros.flatMap((macro, index) => forwarderOf(macro, expansions[index] ?? '', declarations) ?? []);
  const expressions = [...new Set(forwarders.flatMap(({ fixed }) => fixed.filter((each) => each !== undefined)))];
  const values = new Map(evaluateAll(source, expressions).map((value, index) => [expressions[index], value]));

  for (const { macro, callee, fixed } of forwarders) {
    const fits = callee.signature?.parameters.every((parameter, index) => {
      return fixed[index] === undefined || passConstant(parameter, values.get(fixed[index]), draft);
    });
    if (fits) {
      draft.members.push({ ...callee, name: macro.name, doc: macro.cursor.doc || callee.doc });
    }
  }
}

/** Names for a macro's arguments that no header uses. */
function placeholdersOf({ parameters }: Macro): string[] | undefined {
  return parameters?.map((_, index) => `outrigger_argument_${index}`);
}

function useOf(macro: Macro): string {
  return macro.parameters ? `${macro.name}(${placeholdersOf(macro)?.join(', ')})` : macro.name;
}

/**
 * Parses a macro's expansion. Returns undefined unless it is just a function's name, or one call
 * that passes the macro's parameters in order.
 */
function forwarderOf(macro: Macro, expansion: string, declarations: Declarations): Forwarder | undefined {
  const [, name = '', list] = /^([\p{L}\p{N}_]+)\s*(?:\((.*)\))?$/su.exec(unwrap(expansion)) ?? [];
  const parameters = placeholdersOf(macro);
  if ((list === undefined) !== (parameters === undefined) || !isSelfContained(list ?? '')) {
    return undefined;
  }
  const callee = declarations.callee(name, macro.name);
  if (!callee?.signature) return undefined;
  if (!parameters) return { macro, callee, fixed: [] };

  const args = splitArguments(list ?? '');
  if (args.length !== callee.signature.parameters.length) return undefined;
  const bare = args.map((argument) => unwrap(unwrap(argument).replace(/^\([\w\s*]+\)(?=\s*[(\w])/, '')));
  const fixed = args.map((argument, index) => (parameters.includes(bare[index] ?? '') ? undefined : argument));
  const isComputed = fixed.some((each) => parameters.some((placeholder) => each?.includes(placeholder)));
  const passed = bare.filter((_, index) => fixed[index] === undefined);
  if (isComputed || passed.join() !== parameters.join()) return undefined;
  callee.signature.open = false;
  const own = callee.signature.parameters.filter((_, index) => fixed[index] === undefined);
  for (const [index, parameter] of own.entries()) {
    parameter.name ||= macro.parameters?.[index] ?? '';
  }
  return { macro, callee, fixed };
}

/** Makes the host pass a constant, if the contract can hold that one for this parameter. */
function passConstant(parameter: Parameter, value: ConstantValue | undefined, { types }: Draft): boolean {
  const { $case: kind } = types.at(parameter.type);
  parameter.role = Role.CONSTANT;
  if (value?.$case === 'text') {
    parameter.constantText = value.value;
    return kind === 'text' && value.value.isWellFormed() && !value.value.includes('\0');
  }
  if (!value || (value.$case === 'number' && !Number.isInteger(value.value))) return false;
  parameter.constant = BigInt.asIntN(64, BigInt(value.value));
  return kind !== 'classType';
}

/** Removes any parentheses that enclose the whole text. */
function unwrap(text: string): string {
  const inner = /^\s*\((.*)\)\s*$/s.exec(text)?.[1];
  return inner !== undefined && isSelfContained(inner) ? unwrap(inner) : text.trim();
}

/** Splits an argument list at the commas that are not inside parentheses. */
function splitArguments(list: string): string[] {
  const args: string[] = [];
  for (const piece of list.trim() ? list.split(',') : []) {
    const last = args.at(-1);
    if (last === undefined || isSelfContained(last)) args.push(piece);
    else args[args.length - 1] = `${last},${piece}`;
  }
  return args;
}

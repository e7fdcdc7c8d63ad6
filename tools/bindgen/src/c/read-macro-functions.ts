import { type Member, type Parameter, Role } from '#client';
import type { Draft } from '../native/draft.js';
import type { NativeSource } from '../native/native-source.js';
import type { Declarations } from './declarations.js';
import { type ConstantValue, evaluateAll } from './evaluate.js';
import { isSelfContained, type Macro, macrosOf } from './macros.js';

/** A macro that only calls a function, with its own parameters in order and constants for the rest. */
interface Forwarder {
  readonly macro: Macro;
  readonly callee: Member;
  /** For each of the callee's parameters, the expression that the macro passes, unless it passes its own. */
  readonly fixed: readonly (string | undefined)[];
}

const IDENTIFIER = /[\p{L}_][\p{L}\p{N}_]*/gu;

/**
 * Binds the macros that stand for a function: another name for one (`#define mpz_add __gmpz_add`), or a call of one
 * (`#define deflateInit(s, l) deflateInit_(s, l, ZLIB_VERSION, sizeof(z_stream))`). They need no compiler.
 */
export function readMacroFunctions(source: NativeSource, draft: Draft, declarations: Declarations): void {
  const taken = new Set(draft.members.map(({ name }) => name));
  const all = macrosOf(source);
  const renames = new Map(all.filter(({ parameters }) => !parameters).map(({ name, body }) => [name, body]));
  const calleeOf = (name: string) => declarations.callee(name) ?? declarations.callee(renames.get(name) ?? '');
  const macros = all.filter(({ name, body }) => !taken.has(name) && isSelfContained(body) && source.selects(name));
  const forwarders = macros.flatMap((macro) => forwarderOf(macro, calleeOf) ?? []);
  const expressions = [...new Set(forwarders.flatMap(({ fixed }) => fixed.filter((each) => each !== undefined)))];
  const values = new Map(evaluateAll(source.unit, expressions).map((value, index) => [expressions[index], value]));

  for (const { macro, callee, fixed } of forwarders) {
    const fits = callee.signature?.parameters.every((parameter, index) => {
      return fixed[index] === undefined || fix(parameter, values.get(fixed[index]), draft);
    });
    if (fits) draft.members.push({ ...callee, name: macro.name, doc: macro.cursor.doc || callee.doc });
  }
}

function forwarderOf(macro: Macro, calleeOf: (name: string) => Member | undefined): Forwarder | undefined {
  const [, name = '', list] = /^([\p{L}\p{N}_]+)\s*(?:\((.*)\))?$/su.exec(unwrap(macro.body)) ?? [];
  const { parameters } = macro;
  if ((list === undefined) !== (parameters === undefined) || !isSelfContained(list ?? '')) return undefined;
  const callee = calleeOf(name);
  if (!callee?.signature) return undefined;
  if (!parameters) return { macro, callee, fixed: [] };

  const args = splitArguments(list ?? '');
  if (args.length !== callee.signature.parameters.length) return undefined;
  const bare = args.map((argument) => unwrap(unwrap(argument).replace(/^\([\w\s*]+\)(?=\s*[(\w])/, '')));
  const fixed = args.map((argument, index) => (parameters.includes(bare[index] ?? '') ? undefined : argument));
  const isComputed = fixed.some((each) => each?.match(IDENTIFIER)?.some((word) => parameters.includes(word)));
  const passed = bare.filter((_, index) => fixed[index] === undefined);
  if (isComputed || passed.join() !== parameters.join()) return undefined;
  Object.assign(callee.signature, { open: false });
  return { macro, callee, fixed };
}

/** Makes the host pass a constant, if the contract can hold that one for this parameter. */
function fix(parameter: Parameter, value: ConstantValue | undefined, { types }: Draft): boolean {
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

/** Without the parentheses that enclose it all. */
function unwrap(text: string): string {
  const inner = /^\s*\((.*)\)\s*$/s.exec(text)?.[1];
  return inner !== undefined && isSelfContained(inner) ? unwrap(inner) : text.trim();
}

function splitArguments(list: string): string[] {
  const args: string[] = [];
  for (const piece of list.trim() ? list.split(',') : []) {
    const last = args.at(-1);
    if (last === undefined || isSelfContained(last)) args.push(piece);
    else args[args.length - 1] = `${last},${piece}`;
  }
  return args;
}

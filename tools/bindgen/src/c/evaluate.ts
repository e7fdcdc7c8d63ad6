// Finds the values of macros and constants by asking the compiler. Each expression becomes the
// initializer of a variable, in source text that is parsed after the headers.
import type { Constant } from '#client';
import type { Cursor, Type } from '../clang/cursor.js';
import { CursorKind, TypeKind } from '../clang/kinds.js';
import type { NativeSource } from '../headers/native-source.js';
import type { Target } from '../target/target.js';

/** A constant's value in the contract: a number, a big integer, a boolean or text. */
export type ConstantValue = NonNullable<Constant['value']>;

/**
 * Built-in macros whose values depend on where and when they are used. They are undefined before
 * evaluation, so that nothing made from them counts as a constant.
 */
const CONTEXT_DEPENDENT = [
  'LINE',
  'FILE',
  'FILE_NAME',
  'BASE_FILE',
  'DATE',
  'TIME',
  'TIMESTAMP',
  'COUNTER',
  'INCLUDE_LEVEL',
];
/**
 * The addresses that stand for something other than memory, as signed numbers. Windows adds the
 * numbers of resources and atoms, and its predefined registry keys.
 */
const SENTINELS: Record<Target['system'], readonly (readonly [first: bigint, last: bigint])[]> = {
  linux: [[-4096n, 4096n]],
  win32: [
    [-4096n, 0xffffn],
    [0x80000000n, 0x800000ffn],
    [-0x80000000n, -0x7fffff01n],
  ],
};
const PREFIX = 'outrigger_value_';
const PREAMBLE = [
  ...CONTEXT_DEPENDENT.map((name) => `#undef __${name}__`),
  '#define OUTRIGGER_QUOTED(...) #__VA_ARGS__',
  '#define OUTRIGGER_EXPANDED(...) OUTRIGGER_QUOTED(__VA_ARGS__)',
];

/** Returns the text that the preprocessor makes of each use of a macro. */
export function expandAll(source: NativeSource, uses: readonly string[]): (string | undefined)[] {
  const values = evaluateAll(
    source,
    uses.map((use) => `OUTRIGGER_EXPANDED(${use})`),
  );
  return values.map((value) => (value?.$case === 'text' ? value.value : undefined));
}

/**
 * Evaluates each expression as it would be after the headers. The result is undefined for one that
 * is not a constant.
 */
export function evaluateAll(source: NativeSource, expressions: readonly string[]): (ConstantValue | undefined)[] {
  const { unit: headers, target } = source;
  const values: (ConstantValue | undefined)[] = expressions.map(() => undefined);
  let pending = [...expressions.keys()];
  // An expression that expands to an unclosed bracket hides those after it from the parser. The
  // `_end` markers show where that happened, and the rest are tried again.
  while (pending.length > 0) {
    const lines = pending.flatMap((index) => [
      `static __auto_type const ${PREFIX}${index} = (${expressions[index]});`,
      `static const long long ${PREFIX}${index}_address = (long long)(${expressions[index]});`,
      `extern int ${PREFIX}${index}_end;`,
    ]);
    const unit = headers.extend(['', ...PREAMBLE, ...lines, ''].join('\n'));
    try {
      const failed = new Set(unit.errors.filter(({ file }) => file === unit.request.path).map(({ line }) => line));
      const variables = unit.cursors.filter(({ kind }) => kind === CursorKind.Variable);
      const byName = new Map(
        variables
          .filter(({ location }) => location.file === unit.request.path && !failed.has(location.line))
          .map((each) => [each.name, each]),
      );
      const lost = pending.findIndex((index) => !byName.has(`${PREFIX}${index}_end`));
      for (const index of lost < 0 ? pending : pending.slice(0, lost)) {
        const variable = byName.get(PREFIX + index);
        const asInteger = byName.get(`${PREFIX}${index}_address`);
        values[index] = variable && (valueOfVariable(variable) ?? sentinel(variable, asInteger, target));
      }
      pending = lost < 0 ? [] : pending.slice(lost + 1);
    } finally {
      unit.dispose();
    }
  }
  return values;
}

/** The value that a variable is initialised with, if that is a number or text. */
export function valueOfVariable(variable: Cursor): ConstantValue | undefined {
  const value = variable.initializer && variable.evaluate();
  if (typeof value === 'string') return { $case: 'text', value };
  if (typeof value === 'number') return { $case: 'number', value };
  return value === undefined ? undefined : integerValue(value, variable.type);
}

/**
 * Makes a contract's constant from an integer. A 64-bit type gives a `bigint`, however small the
 * value.
 */
export function integerValue(value: bigint, type: Type): ConstantValue | undefined {
  const { kind, size = 0 } = type.canonical;
  if (kind === TypeKind.Bool) return { $case: 'boolean', value: value !== 0n };
  if (size > 8) return undefined;
  return size === 8 ? { $case: 'bigInteger', value: String(value) } : { $case: 'number', value: Number(value) };
}

/** Recognizes a small number that is cast to a pointer, such as `SQLITE_TRANSIENT` or `INVALID_HANDLE_VALUE`. */
function sentinel(variable: Cursor, asInteger: Cursor | undefined, target: Target): ConstantValue | undefined {
  const value = variable.type.canonical.kind === TypeKind.Pointer ? asInteger?.evaluate() : undefined;
  if (typeof value !== 'bigint') return undefined;
  const address = BigInt.asIntN(target.pointerSize * 8, value);
  const isSentinel = SENTINELS[target.system].some(([first, last]) => address >= first && address <= last);
  return isSentinel ? { $case: 'bigInteger', value: String(address) } : undefined;
}

import type { LaunchOptions } from 'outrigger';
import { Catalog, defineBinding, OutriggerError, visibleParameters } from '#client';
import { findBinding } from '../lookup/find-binding.js';
import { findTarget, type Target } from './find-target.js';
import { formatValue } from './format-value.js';
import { type Arguments, readArguments } from './read-arguments.js';

export interface CallFlags extends Pick<LaunchOptions, 'command' | 'runtime' | 'apartment' | 'encoding'> {
  connect?: string;
  timeout?: number;
}

export async function runCall(
  binding: string,
  member: string,
  words: readonly string[],
  flags: CallFlags,
): Promise<void> {
  const { directory, contract } = await findBinding(binding);
  const catalog = new Catalog(contract);
  const target = findTarget(catalog, member);
  const isCalled = target.overloads.length > 0;
  if (!isCalled && words.length > 0) throw new Error(`${member} is read, not called, so it takes no arguments.`);
  const args = readArguments(catalog, target.overloads, words);

  const { launch, connect } = defineBinding(directory);
  const { connect: address, timeout: timeoutMs, ...forLaunch } = flags;
  try {
    await using client = await (address === undefined
      ? launch({ ...forLaunch, timeoutMs })
      : connect(address, { timeoutMs }));
    const owner = target.path.slice(0, -1).reduce<object>((scope, key) => Reflect.get(scope, key), client);
    const found = Reflect.get(owner, target.path.at(-1) ?? '');
    const result = await (isCalled ? Reflect.apply(found, owner, args.values) : found);
    console.log(formatValue(args.outputs.size > 0 ? { result, arguments: written(target, args) } : result));
  } catch (error) {
    if (!(error instanceof OutriggerError)) throw error;
    throw new Error(`[${error.code}] ${error.message}`, { cause: error });
  }
}

/** The buffers and refs among the arguments, as the library left them, by the name of their parameter. */
function written({ overloads }: Target, { values, outputs }: Arguments): object {
  const [overload, another] = overloads;
  const parameters = another ? [] : visibleParameters(overload?.signature);
  return Object.fromEntries(
    values.flatMap((value, position) => {
      if (!outputs.has(value)) return [];
      const content = value instanceof Uint8Array ? value : Reflect.get(Object(value), 'value');
      return [[parameters[position]?.name ?? `arg${position}`, content]];
    }),
  );
}

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Contract, OutriggerError } from '#client';
import { History } from '../schema/history.js';
import type { Schema } from '../schema/schema.js';
import { buildSchema, packageOf } from './build-schema.js';
import { printProto } from './print-proto.js';

/** A library's .proto as it should be, given the one that is on disk. */
export interface ProtoFile {
  readonly path: string;
  readonly schema: Schema;
  readonly text: string;
  readonly state: 'missing' | 'stale' | 'current';
}

/** Where `buf lint` wants a package's file, from the root of its module. */
export function protoPath(packageName: string): string {
  const parts = packageName.split('.');
  return [...parts, `${parts[0]}.proto`].join('/');
}

/** `root` is the folder that holds the packages' folders. */
export function planProto(contract: Contract, root: string): ProtoFile {
  const path = join(root, protoPath(packageOf(contract)));
  const before = existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : undefined;
  const schema = buildSchema(contract, historyOf(path, before));
  const text = printProto(schema);
  return { path, schema, text, state: before === undefined ? 'missing' : before === text ? 'current' : 'stale' };
}

export function writeProto({ path, text }: ProtoFile): void {
  mkdirSync(dirname(path), { recursive: true });
  // The old file is the only record of the numbers, so it is replaced whole or not at all.
  writeFileSync(`${path}.new`, text);
  renameSync(`${path}.new`, path);
}

function historyOf(path: string, source: string | undefined): History {
  try {
    return new History(source);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const remedy = 'Repair it, or delete it to number the fields afresh.';
    throw new OutriggerError('invalid_argument', `Cannot read the field numbers in ${path}: ${reason}. ${remedy}`);
  }
}

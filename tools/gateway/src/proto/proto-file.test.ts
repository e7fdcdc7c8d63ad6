import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Contract, MemberKind, Primitive } from '#client';
import { planProto, writeProto } from './proto-file.js';

const [INT, DOUBLE, COLOR, PREDICATE] = [1, 2, 3, 4];
const types = [
  { primitive: Primitive.VOID },
  { primitive: Primitive.INT32 },
  { primitive: Primitive.FLOAT64 },
  { enumeration: { name: 'color', underlying: INT } },
  { function: { result: INT } },
];

const fn = (name: string, parameters: Record<string, number>) => ({
  name,
  signature: { parameters: Object.entries(parameters).map(([name, type]) => ({ name, type })) },
});

let root: string;
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'outrigger-proto-'));
});
afterEach(() => rmSync(root, { recursive: true }));

function plan(members: object[], colors: Record<string, number> = {}) {
  const constants = Object.entries(colors).map(([name, number]) => ({ owner: COLOR, name, number }));
  return planProto(Contract.fromJSON({ name: 'paint', native: {}, types, members, constants }), root);
}

/** Writes the next version, and gives the statements of one of its definitions. */
function regenerate(definition: string, members: object[], colors?: Record<string, number>) {
  const file = plan(members, colors);
  writeProto(file);
  const body = new RegExp(`^${definition} \\{\\n([^}]*)\\n\\}`, 'm').exec(file.text)?.[1] ?? '';
  return body.split('\n').flatMap((line) => (line.trim().startsWith('//') ? [] : [line.trim()]));
}

test('a field keeps its number when others are added before it or move', () => {
  expect(regenerate('message MixRequest', [fn('mix', { a: INT, b: INT })])).toEqual(['int32 a = 1;', 'int32 b = 2;']);
  expect(regenerate('message MixRequest', [fn('mix', { first: INT, b: INT, a: INT })])).toEqual([
    'int32 first = 3;',
    'int32 b = 2;',
    'int32 a = 1;',
  ]);
});

test('a removed field is reserved, and its number is not given out when it returns', () => {
  regenerate('message MixRequest', [fn('mix', { a: INT, b: INT })]);
  const without = ['reserved 2;', 'reserved "b";', 'int32 a = 1;'];
  expect(regenerate('message MixRequest', [fn('mix', { a: INT })])).toEqual(without);
  expect(plan([fn('mix', { a: INT })]).state).toBe('current');
  expect(regenerate('message MixRequest', [fn('mix', { a: INT, b: INT })])).toEqual([
    'reserved 2;',
    'int32 a = 1;',
    'int32 b = 3;',
  ]);
});

test('a field that changes its type gets a new number', () => {
  regenerate('message MixRequest', [fn('mix', { a: INT })]);
  expect(regenerate('message MixRequest', [fn('mix', { a: DOUBLE })])).toEqual(['reserved 1;', 'double a = 2;']);
});

test('an enumerator keeps its number when the library renumbers it', () => {
  const members = [fn('fill', { color: COLOR })];
  expect(regenerate('enum Color', members, { COLOR_RED: 0, COLOR_GREEN: 1, COLOR_BLUE: 2 })).toEqual([
    'COLOR_UNSPECIFIED = 0;',
    'COLOR_RED = 1;',
    'COLOR_GREEN = 2;',
    'COLOR_BLUE = 3;',
  ]);
  expect(regenerate('enum Color', members, { COLOR_BLACK: 0, COLOR_RED: 1, COLOR_BLUE: 2 })).toEqual([
    'reserved 2;',
    'reserved "COLOR_GREEN";',
    'COLOR_UNSPECIFIED = 0;',
    'COLOR_BLACK = 4;',
    'COLOR_RED = 1;',
    'COLOR_BLUE = 3;',
  ]);
});

test('the simplest overload has the plain name, and the others add what tells them apart', () => {
  const overloads = [{ a: INT, b: INT, c: INT }, { a: INT }, { a: DOUBLE, b: INT }].map((types) => fn('mix', types));
  const names = regenerate('service PaintService', overloads).map((line) => /rpc (\w+)/.exec(line)?.[1]);
  expect(names).toEqual(['MixInt32Int32', 'Mix', 'MixDouble']);
});

test('an RPC keeps its name when its function gains an overload', () => {
  regenerate('service PaintService', [fn('mix', { a: INT })]);
  expect(regenerate('service PaintService', [fn('mix', { a: DOUBLE }), fn('mix', { a: INT })])).toEqual([
    'rpc MixDouble(MixDoubleRequest) returns (MixDoubleResponse);',
    'rpc Mix(MixRequest) returns (MixResponse);',
  ]);
});

test('what must answer the library is listed, with the reason', () => {
  const { schema, text } = plan([
    fn('sort', { compare: PREDICATE }),
    { name: 'closing', kind: MemberKind.EVENT, signature: { result: INT } },
  ]);
  expect(schema.skipped).toEqual([
    { name: 'sort', reason: expect.stringMatching(/callback compare must answer/) },
    { name: 'closing', reason: expect.stringMatching(/handler must answer/) },
  ]);
  expect(text).toContain('// - sort: its callback compare');
  expect(text).not.toMatch(/rpc (Sort|SubscribeClosing)/);
});

test('a damaged file is reported, and left as it is', () => {
  const file = plan([fn('mix', { a: INT })]);
  writeProto(file);
  writeFileSync(file.path, `<<<<<<< HEAD\n${file.text}`);
  expect(() => plan([])).toThrow(/Cannot read the field numbers in .*paint\.proto.*Repair it/);
  expect(readFileSync(file.path, 'utf8')).toBe(`<<<<<<< HEAD\n${file.text}`);
});

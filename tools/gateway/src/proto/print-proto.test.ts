import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromBinary, toJson } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Contract, Primitive, packageRoot } from '#client';
import { loadServices } from '../server/add-services.js';
import { describeProto } from './describe-proto.js';
import { type ProtoFile, planProto, writeProto } from './proto-file.js';

const TYPES = 24;
const CLASSES = 5;

/** Names that collide once their case is changed, that protobuf or JavaScript uses, or that would end a comment. */
const awkward = `a A a_b aB AB a__b _a a_ a1 a_1 A1B x2 X 3d message option reserved stream optional map string google
  Object Error Map constructor __proto__ toString result handle Handle Dynamic Memory kind event returned value new Get
  GetA ARequest AResponse AService AServiceA ZipEntry zip UNSPECIFIED operator+ operator[] größe 日本 */ //`.split(
  /\s+/,
);
const name = fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...awkward, 'a\nb;') }, fc.string({ minLength: 1 }));
const few = <T>(item: fc.Arbitrary<T>, minLength = 0) => fc.array(item, { minLength, maxLength: 4 });
const index = (below: number) => fc.integer({ min: 1, max: below - 1 });

const signature = (below: number) =>
  fc.record({
    parameters: few(fc.record({ name, type: index(below), optional: fc.boolean() })),
    result: fc.oneof(fc.constant(0), index(below)),
    open: fc.boolean(),
    nullable: fc.boolean(),
  });

const primitive = fc.record({ primitive: fc.integer({ min: Primitive.BOOL, max: Primitive.STREAM }) });

/** Only a class can refer to a later type, as in a real contract. */
const classType = fc.record({
  classType: fc.record({
    name,
    scope: few(name),
    plain: fc.boolean(),
    fields: few(fc.record({ name, type: index(TYPES) })),
  }),
});

const otherType = (below: number) =>
  fc.oneof(
    primitive,
    fc.record({ text: fc.record({ storage: fc.nat(3) }) }),
    fc.record({ pointer: fc.record({ target: fc.nat(below - 1), constant: fc.boolean() }) }),
    fc.record({ cell: fc.record({ target: index(below) }) }),
    fc.record({ sequence: fc.record({ element: fc.nat(below - 1), writable: fc.boolean(), storage: fc.nat(3) }) }),
    fc.record({ map: fc.record({ key: index(below), value: index(below) }) }),
    fc.record({ optional: fc.record({ value: index(below) }) }),
    fc.record({ tuple: fc.record({ elements: few(index(below)) }) }),
    fc.record({ choice: fc.record({ alternatives: few(index(below), 1) }) }),
    fc.record({ function: signature(below) }),
  );

const fixed = [{ primitive: Primitive.VOID }, { primitive: Primitive.INT32 }];
const ENUMERATIONS = [CLASSES + 2, CLASSES + 3];
const enumeration = fc.record({ enumeration: fc.record({ name, underlying: fc.constant(1) }) });

const contract = fc.record({
  native: fc.constant({}),
  types: fc.tuple(
    ...Array.from({ length: TYPES }, (_, at): fc.Arbitrary<object> => {
      if (at < fixed.length) return fc.constant(fixed[at]);
      return at < CLASSES + 2 ? classType : ENUMERATIONS.includes(at) ? enumeration : otherType(at);
    }),
  ),
  members: fc.array(
    fc
      .record({
        name,
        scope: few(name),
        owner: fc.constantFrom(0, 0, 2, 3),
        kind: fc.nat(4),
        signature: signature(TYPES),
      })
      .map((member) => ({ ...member, instance: member.owner === 2 })),
    { minLength: 20, maxLength: 30 },
  ),
  constants: fc.array(
    fc.record({ name, owner: fc.constantFrom(0, ...ENUMERATIONS), number: fc.integer({ min: -2, max: 5 }) }),
    { minLength: 8, maxLength: 16 },
  ),
});

const root = mkdtempSync(join(tmpdir(), 'outrigger-proto-'));
const buf = (...args: string[]) =>
  spawnSync(process.execPath, [join(packageRoot, 'node_modules/@bufbuild/buf/bin/buf'), ...args], {
    cwd: root,
    maxBuffer: 2 ** 28,
  });
let files: (ProtoFile & { contract: Contract })[];

// Each file is written twice, from different contracts, so that it also has a history.
beforeAll(() => {
  files = fc.sample(fc.tuple(contract, contract), { seed: 8, numRuns: 30 }).map(([first, second], at) => {
    writeProto(planProto(Contract.fromJSON({ ...first, name: `Lib-${at}` }), root));
    const contract = Contract.fromJSON({ ...second, name: `Lib-${at}` });
    const file = planProto(contract, root);
    writeProto(file);
    return { ...file, contract };
  });
});
afterAll(() => rmSync(root, { recursive: true }));

test('the .proto of any contract passes buf lint, and is laid out as buf format would', () => {
  for (const command of [['lint'], ['format', '--diff', '--exit-code']]) {
    const { status, stdout, stderr } = buf(...command);
    expect(`${stdout}${stderr}`).toBe('');
    expect(status).toBe(0);
  }
});

test('generating again changes nothing', () => {
  for (const { contract, text } of files) expect(planProto(contract, root).text).toBe(text);
});

test('reflection describes what buf compiles from the text, and proto-loader loads it', () => {
  const set = buf('build', '--as-file-descriptor-set', '--exclude-source-info', '-o', '-').stdout;
  const compiled = fromBinary(FileDescriptorSetSchema, set).file;
  const comparable = (file) =>
    JSON.parse(JSON.stringify(toJson(FileDescriptorProtoSchema, file)), (key, value) =>
      key.startsWith('reserved') ? undefined : value,
    );
  for (const { schema } of files) {
    const described = describeProto(schema);
    const expected = compiled.find((file) => file.package === schema.packageName);
    expect(comparable(described.at(-1))).toEqual(comparable(expected));
    expect(loadServices(described)).toHaveProperty([`${schema.packageName}.HandleService`, 'Release']);
  }
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { bindFixture, fixture } from '../harness/index.js';
import { shortDirectory } from './start-server.js';
import { startGateway } from './typed-client.js';

describe.each(hosts)('through the gateway to a $name library', (host) => {
  const binding = useBinding(host);

  test('numbers, text, memory, outputs and structs cross exactly, or are refused', async () => {
    const gateway = await startGateway(binding, '--max-message-bytes', '8000000');
    const service = { native: 'ConformanceNativeService', dotnet: 'LibraryService' }[host.name];
    const call = (rpc: string, request: object) => gateway.call(`${service}/${rpc}`, request);
    const echoes = {
      EchoInt64: '-9223372036854775808',
      EchoUInt64: '18446744073709551615',
      EchoUInt32: 4294967295,
      EchoDouble: 0.1,
      EchoBool: true,
    };
    for (const [rpc, value] of Object.entries(echoes)) expect(await call(rpc, { value })).toEqual({ result: value });
    for (const text of ['Jürgen 日本 😀', '', undefined])
      expect(await call('EchoText', { text })).toEqual({ result: text });
    expect(await call('EchoInt8', { value: 128 })).toMatchObject({ failed: 'INVALID_ARGUMENT' });

    expect(await call('SumBytes', { data: Buffer.alloc(5_000_000, 2) })).toMatchObject({ result: 10_000_000 });
    expect(await call('MakeBytes', { count: 3 })).toEqual({ result: Buffer.of(0, 1, 2) });
    expect(await call('FillBytes', { data_capacity: 3, value: 9, count: 2 })).toEqual({ data: Buffer.of(9, 9, 0) });
    expect(await call('FillBytes', { data_capacity: 9_000_000 })).toMatchObject({ failed: 'RESOURCE_EXHAUSTED' });
    expect(await call('ScaleDoubles', { values: [1, 2], factor: 1.5, count: 2 })).toEqual({ values: [1.5, 3] });
    expect(await call('Divide', { a: 17, b: 5 })).toEqual({ result: 3, remainder: 2 });
    expect(await call('Midpoint', { a: { x: 2 }, b: { x: 4, y: 8 } })).toEqual({ result: { x: 3, y: 4 } });
  });
});

test("C++'s containers, classes and exceptions cross the gateway", async () => {
  const binding = await bindFixture('values', {
    headers: [fixture('cpp/values.h')],
    language: 'c++',
    flags: ['-std=c++20'],
    include: [
      '*::sorted',
      '*::total',
      '*::grouped',
      '*::spelled',
      '*::flipped',
      '*::bounds',
      '*::Word*',
      '*::throw_runtime_error',
    ],
  });
  const { call } = await startGateway(binding);
  expect(await call('ValuesService/Sorted', { words: ['b', 'a'] })).toEqual({ result: ['a', 'b'] });
  expect(await call('ValuesService/Total', { items: [{ count: 2, price: 1.25 }] })).toEqual({ result: 2.5 });
  expect(await call('ValuesService/Grouped', { names: { 1: 'odd', 2: 'even', 3: 'odd' } })).toEqual({
    result: { odd: { items: [1, 3] }, even: { items: [2] } },
  });
  expect(await call('ValuesService/Spelled', { number: 0 })).toEqual({ result: '0' });
  expect(await call('ValuesService/Spelled', {})).toEqual({});
  expect(await call('ValuesService/Flipped', { value: { int32_value: 5 } })).toEqual({ result: { string_value: '5' } });
  expect(await call('ValuesService/Bounds', { low: 2 })).toEqual({ low: 0.5, high: 99.25 });

  const { result: handle } = await call('WordService/New', { text: 'one' });
  expect(await call('WordService/SetText', { handle, value: 'two' })).toEqual({});
  expect(await call('WordService/GetText', { handle })).toEqual({ value: 'two' });
  expect(await call('ValuesService/ThrowRuntimeError')).toMatchObject({
    failed: 'UNKNOWN',
    details: expect.stringContaining('out of cheese'),
    'outrigger-type': 'std::runtime_error',
  });
});

test('a C pointer to pointers is an output or an array, and memory can stay in the host', async () => {
  const folder = shortDirectory();
  const source = `#include <string.h>
    static inline int total_length(char **words) { return *words ? strlen(*words) + total_length(words + 1) : 0; }
    static inline void name(const char **answer) { *answer = "depot"; }
    static inline void twice(double *number) { *number *= 2; }`;
  writeFileSync(join(folder, 'pointers.h'), source);
  const { call } = await startGateway(await bindFixture('pointers', { headers: [join(folder, 'pointers.h')] }));
  expect(await call('PointersService/TotalLength', { words_items: ['ab', 'cde'] })).toEqual({ result: 5 });
  expect(await call('PointersService/Name')).toEqual({ answer: 'depot' });
  expect(await call('PointersService/Twice', { number: [4] })).toEqual({ number: [8] });

  const { result: handle } = await call('MemoryService/Allocate', { type: 'double' });
  const value = (number: number) => ({ list: { items: [{ number }] } });
  expect(await call('MemoryService/Write', { handle, value: value(1.25) })).toEqual({});
  expect(await call('PointersService/Twice', { number_handle: handle })).toEqual({});
  expect(await call('MemoryService/Read', { handle })).toEqual({ value: value(2.5) });
  expect(await call('MemoryService/Read', { handle, count: 2 })).toMatchObject({ failed: 'INVALID_ARGUMENT' });
});

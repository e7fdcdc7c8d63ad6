import { constants } from 'node:os';
import fc from 'fast-check';
import { ref } from 'outrigger';
import { beforeAll, describe, expect, test } from 'vitest';
import { typeCheck, useClient } from '../harness/index.js';
import { bindHeader } from './bind-header.js';

let binding: Awaited<ReturnType<typeof bindHeader>>;
beforeAll(async () => {
  binding = await bindHeader('values', {
    standard: 'c++20',
    instantiations: {
      error_code: 'std::error_code',
      Doubles: 'values::Stack<double>',
      SealedInt: 'values::Sealed<int>',
      larger: 'values::larger<std::string>',
      push_int: 'values::Stack<double>::operator<< <int>(const int&)',
      top_as_int: 'values::Stack<double>::top_as<int>',
    },
    macros: { VALUES_CUBE: { params: ['int'], returns: 'int' } },
    functions: { 'values::write_name': { params: { name: { out: true, length: 256 } } } },
  });
});
const client = useClient(() => binding);

describe('text', () => {
  const text = 'Jürgen 日本 😀';

  test.each(['echo', 'echo_wide', 'echo_utf16'])('%s gives back any string, zeros included', async (name) => {
    for (const each of [text, '', 'a\0b']) expect(await client.values[name](each)).toBe(each);
  });

  test.each(['same_wide', 'same_utf16'])('%s gives back a string, or null', async (name) => {
    expect([await client.values[name](text), await client.values[name](null)]).toEqual([text, null]);
  });

  test('a string converts to a plain struct that has a constructor for it', async () => {
    expect(await client.values.join('a', { data: 'b' })).toBe('ab');
    expect(await client.values.join({ data: 'a' }, 'b')).toBe('ab');
  });

  test('a conversion keeps zeros if the class can take a length, and otherwise refuses them', async () => {
    expect(await client.values.size_of(Uint8Array.of(1, 0, 2))).toBe(3n);
    await expect(client.values.join(Uint8Array.of(1, 0, 2), '')).rejects.toThrow(/holds a zero/);
  });

  test('a wstring holds code points', async () => {
    expect(await client.values.wide_length(text)).toBe(BigInt([...text].length));
  });

  test('a view or a pointer may point into an argument, and a null pointer is null', async () => {
    const { tail, c_str, no_text } = client.values;
    expect([await tail(text), await c_str(text.repeat(9)), await no_text()]).toEqual([
      text.slice(1),
      text.repeat(9),
      null,
    ]);
  });

  test('bytes that are not UTF-8 survive a round trip', async () => {
    const escaped = await client.values.echo(Uint8Array.of(0x61, 0xff));
    expect(escaped).toBe('a\udcff');
    expect(await client.values.echo(escaped)).toBe(escaped);
  });

  test('paths are strings, durations are counts, and streams read and write strings', async () => {
    const { parent, in_milliseconds, swap_words } = client.values;
    const written = ref('> ');
    await swap_words('one two', written);
    expect([await parent('/a/b'), await in_milliseconds(2), written.value]).toEqual(['/a', 2000n, '> two one']);
  });
});

describe('what the library writes to', () => {
  test('references, pointers and a buffer give their values back', async () => {
    const [low, high, port] = [ref(1), ref(), ref()];
    await client.values.bounds(low, high);
    await client.values.port(port);
    expect([low.value, high.value, port.value]).toEqual([-0.5, 99.25, 8080n]);
    expect(await client.values.write_name()).toEqual({ name: 'Jürgen' });
  });

  test('so does a span', async () => {
    const numbers = new Float32Array(2);
    await client.values.fill(numbers);
    expect([...numbers]).toEqual([0.5, 0.5]);
  });

  test('so does a struct that holds strings, in a ref or behind a handle', async () => {
    const order = ref({ paid: true });
    await client.values.rename(order, { customer: 'ann' });
    expect(order.value).toMatchObject({ customer: 'ann', paid: true });
    await using held = await client.values.Order.new({ notes: ['a', 'b'] });
    await client.values.rename(held, order.value);
    expect([await held.customer, await client.values.consume(held), await held.notes]).toEqual(['ann', 2n, []]);
    expect(await client.values.consume({ notes: ['a'] })).toBe(1n);
  });

  test('so do strings and vectors', async () => {
    const [text, sizes] = [ref('hi'), ref([7])];
    await client.values.append(text, sizes);
    expect([text.value, sizes.value]).toEqual(['hi!', Int32Array.of(7, 3)]);
    await client.values.append(text, null);
    expect(text.value).toBe('hi!!');
  });
});

describe('containers', () => {
  test('arrays of structs go in, and vectors of strings come out', async () => {
    const items = [
      { count: 2, price: 1.5 },
      { count: 4, price: 0.25 },
    ];
    expect([await client.values.total(items), await client.values.count_of(items)]).toEqual([4, 6]);
    expect(await client.values.sorted(['pear', 'fig', ''])).toEqual(['', 'fig', 'pear']);
  });

  test.each([
    ['reversed', Float64Array.of(1, 2), Float64Array.of(2, 1)],
    ['reversed', [], new Float64Array()],
    ['negated', [true, false], [false, true]],
    ['distinct', [3, 1, 3], Int32Array.of(1, 3)],
    ['rotated', [1, 2, 3], Int32Array.of(2, 3, 1)],
    ['grouped', new Map([1, 2].map((key) => [key, 'a'])), new Map([['a', Int32Array.of(1, 2)]])],
    ['spelled', 5, '5'],
    ['spelled', null, null],
    ['swapped', ['a', 0.5], [0.5, 'a']],
    ['halves', [1, 3], [true, 0.5, 1.5]],
    ['flipped', 12, '12'],
    ['flipped', '12', 12],
    ['squared', [0, 2], [-4, 0]],
    ['shared', 'text', 'text'],
    ['shared', null, null],
    ['ordered', [2, 1, 2].map((key) => [key, true]), [1, 2, 2].map((key) => [key, true])],
    ['next_day', 1, 86401n],
    ['rest', ['a', 'b'], ['b']],
  ])('%s(%o)', async (name, argument, expected) => {
    expect(await client.values[name](argument)).toEqual(expected);
  });

  test('a std::array refuses any other length', async () => {
    await expect(client.values.rotated([1, 2])).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('they nest to any depth', async () => {
    const text = fc.string({ unit: 'grapheme' });
    const entries = fc.array(fc.tuple(text, fc.array(fc.option(fc.tuple(fc.boolean(), text)))));
    const roundTrips = fc.asyncProperty(entries, async (given) => {
      expect(await client.values.echo_nested(new Map(given))).toEqual(new Map(given));
    });
    await fc.assert(roundTrips, { seed: 6, numRuns: 50 });
  });

  test('objects in a vector are handles, both ways', async () => {
    const words = await client.values.doubled(await client.values.words());
    expect(await client.values.last(words)).toBe(words[1]);
    const more = ref(words);
    await client.values.add_word(more);
    expect(await Promise.all(more.value.map((word) => word.text))).toEqual(['oneone', 'twotwo', 'more']);
  });

  test('a struct of strings and containers is a plain object, and keeps the defaults that a literal omits', async () => {
    const order = await client.values.paid({ first: { count: 1, price: 2 }, notes: ['n'] });
    expect(order).toEqual({
      customer: 'nobody',
      paid: true,
      first: { count: 1, price: 2 },
      notes: ['n'],
      discount: null,
    });
    const orders = ref([{ ...order, discount: 5 }]);
    await client.values.annotate(orders);
    expect(orders.value).toEqual([{ ...order, discount: 5, notes: ['n', 'seen'] }]);
  });
});

describe('templates', () => {
  test('an instance that a signature or a typedef uses has its members, and those of its base', async () => {
    await using numbers = await client.values.countdown();
    await numbers.push(4, 2);
    expect([await numbers.square(), await numbers.size()]).toEqual([16, 3n]);
    expect(await client.values.Names.new('ann').top()).toBe('ann');
  });

  test('the config lists other classes, functions, methods and macros', async () => {
    const { Doubles, SealedInt, larger } = client.values;
    expect(await Doubles.new().push_int(3).top()).toBe(3);
    expect([await Doubles.new(2.5).top_as_int(), await SealedInt.new().twice(4)]).toEqual([2, 8]);
    expect([await larger('a', 'b'), await client.VALUES_CUBE(3)]).toEqual(['b', 27]);
  });

  test('a class that derives from a container has its members', async () => {
    await using sentence = await client.values.Sentence.new();
    await sentence.push_back('word');
    expect([await sentence.size(), await sentence.$items()]).toEqual([1n, ['word']]);
  });

  test('a class of the standard library gets its members when it is listed', async () => {
    await using code = await client.std.error_code.new();
    await client.values.fail_with(code);
    expect([await code.value(), await code.message()]).toEqual([constants.errno.EIO, 'Input/output error']);
  });

  test("a member that does not compile for one instance is skipped there, with the compiler's reason", () => {
    const skipped = binding.report.skipped.filter(({ name }) => !name.endsWith('<…>'));
    expect(skipped).toEqual([
      {
        name: expect.stringMatching(/Stack<.*string.*>::square/),
        reason: expect.stringMatching(/not compile.*operat|operands/),
      },
    ]);
  });
});

describe('exceptions', () => {
  test.each([
    ['throw_runtime_error', 'std::runtime_error', 'out of cheese'],
    ['throw_int', 'int', '42'],
    ['throw_text', 'char const*', 'just text'],
    ['throw_token_error', 'values::TokenError', 'unexpected token'],
    ['throw_device_error', 'values::DeviceError', 'no paper'],
    ['throw_fault', 'values::Fault', 'not a std::exception'],
  ])('%s rejects with its type and text, and the host lives', async (name, type, text) => {
    const pid = client.$pid;
    const expected = { code: 'library', type, message: expect.stringContaining(text) };
    await expect(client.values[name]()).rejects.toMatchObject(expected);
    expect([await client.values.echo('on'), client.$pid]).toEqual(['on', pid]);
  });

  test('a nested exception is the cause', async () => {
    await expect(client.values.throw_nested()).rejects.toMatchObject({
      type: 'std::logic_error',
      message: expect.stringContaining('outer'),
      cause: { type: 'std::out_of_range', message: expect.stringContaining('inner') },
    });
  });

  test('a constructor that throws leaves no object', async () => {
    await expect(client.values.Fragile.new('no')).rejects.toMatchObject({ type: 'std::invalid_argument' });
    expect(await client.$stats()).toMatchObject({ handles: 0 });
  });
});

test("the standard library's types and template instances are typed", async () => {
  const source = `
    import { ref } from 'outrigger';
    import { launch } from 'BINDING';
    const { values } = await launch();
    const text: string = await values.tail(await values.echo_wide('a'));
    const numbers: Float64Array = await values.reversed([1]);
    const groups: Map<string, Int32Array> = await values.grouped(new Map([[1, 'a']]));
    const maybe: string | null = await values.spelled(null);
    const pair: [number, string] = await values.swapped(['a', 1]);
    const either: number | string = await values.flipped(1);
    const three: Int32Array = await values.rotated([1, 2, 3]);
    const notes: string[] = (await values.paid({ customer: 'a' })).notes;
    const top: string = await values.Names.new('a').top();
    await values.paid(await values.paid({}));
    await values.bounds(ref(1), ref(2));
    // @ts-expect-error: the elements are strings
    await values.sorted([1]);
    // @ts-expect-error: the result may be null
    const sure: string = await values.spelled(1);
    // @ts-expect-error: there is no such field
    await values.paid({ costumer: 'a' });`;
  expect(await typeCheck(binding.directory, source)).toBe('');
});

import { expect, test } from 'vitest';
import { useLibrary } from './use-library.js';

const client = useLibrary('jsoncpp', { headers: ['jsoncpp/json/json.h'], library: 'jsoncpp' }, /\/json\//);

test('a value is parsed, edited through implicit conversions, and written', async () => {
  const { Reader, Value, FastWriter } = client.Json;
  await using root = await Value.new();
  expect(await Reader.new().parse('{"list": [1]}', root)).toBe(true);
  const list = await root['operator[]']('list');
  for (const item of [2.5, 'three', true, 2n ** 60n]) await list.append(item);
  await root['operator[]']('name')['operator=']('Jürgen');
  expect(await root.getMemberNames()).toEqual(['list', 'name']);
  expect(JSON.parse(await FastWriter.new().write(root))).toEqual({
    list: [1, 2.5, 'three', true, 2 ** 60],
    name: 'Jürgen',
  });
  const texts = [];
  for await (const item of list) texts.push(await item.asString());
  expect(texts).toEqual(['1', '2.5', 'three', 'true', '1152921504606846976']);
  await expect(list.asInt()).rejects.toMatchObject({ type: 'Json::LogicError' });
});

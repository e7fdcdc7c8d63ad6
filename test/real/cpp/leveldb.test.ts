import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { scratchDirectory } from '../../harness/index.js';
import { useLibrary } from './use-library.js';

const names = ['db', 'cache', 'comparator', 'env', 'filter_policy', 'table', 'table_builder', 'write_batch'];
const headers = names.map((name) => `leveldb/${name}.h`);
const client = useLibrary('leveldb', { headers, library: 'leveldb' }, /\/leveldb\//);

async function open(path: string) {
  const db = ref();
  expect(await client.leveldb.DB.Open({ create_if_missing: true }, path, db).ToString()).toBe('OK');
  return db.value;
}

test('a store is written, closed, opened again and iterated', async () => {
  const path = scratchDirectory();
  {
    await using db = await open(path);
    await using batch = await client.leveldb.WriteBatch.new();
    await db.Put({}, 'pear', 'green');
    await db.Put({}, 'plum', 'blue');
    await batch.Put('fig', 'zero\0inside');
    await batch.Delete('plum');
    expect(await db.Write({ sync: true }, batch).ok()).toBe(true);
  }
  await using db = await open(path);
  const value = ref();
  expect([await db.Get({}, 'pear', value).ok(), value.value]).toEqual([true, 'green']);
  expect(await db.Get({}, 'plum', value).IsNotFound()).toBe(true);

  await using cursor = await db.NewIterator({});
  const entries = [];
  for (await cursor.SeekToFirst(); await cursor.Valid(); await cursor.Next()) {
    entries.push([await cursor.key().ToString(), await cursor.value().ToString()]);
  }
  expect(entries).toEqual([
    ['fig', 'zero\0inside'],
    ['pear', 'green'],
  ]);
});

test('a handler written in TypeScript replays a batch', async () => {
  await using batch = await client.leveldb.WriteBatch.new();
  await batch.Put('a', '1');
  await batch.Delete('b');
  const seen = [];
  const status = batch.Iterate({
    Put: async (key, value) => void seen.push(`${await key.ToString()}=${await value.ToString()}`),
    Delete: async (key) => void seen.push(`-${await key.ToString()}`),
  });
  expect([await status.ok(), seen]).toEqual([true, ['a=1', '-b']]);
});

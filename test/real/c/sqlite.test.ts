import { events, ref } from 'outrigger';
import { beforeAll, describe, expect, test } from 'vitest';
import config from '../../../examples/sqlite/outrigger.config.js';
import { bindFixture, useClient } from '../../harness/index.js';

describe('with no hints', () => {
  let binding: Awaited<ReturnType<typeof bindFixture>>;
  beforeAll(async () => {
    binding = await bindFixture('sqlite-plain', { headers: ['sqlite3.h'], library: 'sqlite3' });
  });
  const sqlite = useClient(() => binding);

  async function open() {
    const db = ref();
    expect(await sqlite.sqlite3_open(':memory:', db)).toBe(binding.SQLITE_OK);
    return db.value;
  }

  test('a prepared statement takes and gives text, blobs and 64-bit integers', async () => {
    const [db, statement, tail] = [await open(), ref(), ref()];
    await sqlite.sqlite3_prepare_v2(db, 'SELECT ?, ?, ? - 1; -- rest', statement, tail);
    expect(tail.value).toBe(' -- rest');
    await sqlite.sqlite3_bind_text(statement.value, 1, 'Jürgen 😀', -1, binding.SQLITE_TRANSIENT);
    await sqlite.sqlite3_bind_blob(statement.value, 2, Uint8Array.of(1, 0, 255), binding.SQLITE_TRANSIENT);
    await sqlite.sqlite3_bind_int64(statement.value, 3, 2n ** 63n - 1n);
    expect(await sqlite.sqlite3_step(statement.value)).toBe(binding.SQLITE_ROW);
    expect(await sqlite.sqlite3_column_text(statement.value, 0).$text()).toBe('Jürgen 😀');
    expect([...(await sqlite.sqlite3_column_blob(statement.value, 1).$read(3))]).toEqual([1, 0, 255]);
    expect(await sqlite.sqlite3_column_int64(statement.value, 2)).toBe(2n ** 63n - 2n);
    expect(await sqlite.sqlite3_step(db).catch(({ code }) => code)).toBe('invalid_argument');
    await sqlite.sqlite3_finalize(statement.value);
    expect(await sqlite.sqlite3_close(db)).toBe(binding.SQLITE_OK);
  });

  test('sqlite3_exec delivers rows', async () => {
    sqlite.$leaves({ callbacks: 1 });
    const rows = [];
    const collect = async (_, count, values) => {
      rows.push(await values.$read(count));
      return 0;
    };
    await sqlite.sqlite3_exec(await open(), "VALUES (1, 'a'), (2, NULL)", collect, null, null);
    expect(rows).toEqual([
      ['1', 'a'],
      ['2', null],
    ]);
  });

  test('an event stream stands in for the update hook', async () => {
    const [db, changes] = [await open(), events()];
    await sqlite.sqlite3_update_hook(db, changes, null);
    await sqlite.sqlite3_exec(db, 'CREATE TABLE t (n); INSERT INTO t VALUES (7)', null, null, null);
    await changes.close();
    const items = [];
    for await (const item of changes) items.push(item);
    expect(items).toEqual([[null, binding.SQLITE_INSERT, 'main', 't', 1n]]);
  });

  test('a global array holds the version', async () => {
    expect(await sqlite.sqlite3_version).toBe(await sqlite.sqlite3_libversion());
  });
});

describe("with the example's hints", () => {
  let binding: Awaited<ReturnType<typeof bindFixture>>;
  beforeAll(async () => {
    binding = await bindFixture('sqlite-hinted', config.bindings.sqlite);
  });
  const sqlite = useClient(() => binding);
  const open = async () => (await sqlite.sqlite3_open(':memory:')).ppDb;
  const prepare = async (db: object, sql: string) => (await sqlite.sqlite3_prepare_v2(db, sql)).ppStmt;

  test('a blob makes the round trip, and disposing frees all that SQLite allocated', async () => {
    const before = await sqlite.sqlite3_memory_used();
    {
      await using db = await open();
      await using statement = await prepare(db, 'SELECT ?');
      const blob = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 251));
      await sqlite.sqlite3_bind_blob(statement, 1, blob);
      await sqlite.sqlite3_step(statement);
      expect(blob.equals(await sqlite.sqlite3_column_blob(statement, 0))).toBe(true);
      expect(await sqlite.sqlite3_expanded_sql(statement)).toMatch(/^SELECT x'000102/);
      expect(await sqlite.sqlite3_db_handle(statement)).toBe(db);
      expect(await sqlite.sqlite3_memory_used()).toBeGreaterThan(before);
    }
    expect(await sqlite.sqlite3_memory_used()).toBe(before);
  });

  test('a SQL function written in TypeScript runs, and ends with its database', async () => {
    await using db = await open();
    await sqlite.sqlite3_create_function_v2(db, 'hypot', 2, binding.SQLITE_UTF8, async (context, values) => {
      const sides = await Promise.all(values.map((value) => sqlite.sqlite3_value_double(value)));
      await sqlite.sqlite3_result_double(context, Math.hypot(...sides));
    });
    const rows = [];
    await sqlite.sqlite3_exec(db, 'SELECT hypot(3, 4) AS c', (values, names) => {
      rows.push({ [names[0]]: values[0] });
      return 0;
    });
    expect(rows).toEqual([{ c: '5.0' }]);
  });

  test("a failed status rejects with SQLite's message", async () => {
    await using db = await open();
    await expect(prepare(db, 'SELEKT')).rejects.toMatchObject({
      code: 'library',
      message: expect.stringContaining('near "SELEKT": syntax error'),
    });
  });

  test('finalizing a statement directly disposes it', async () => {
    await using db = await open();
    await using statement = await prepare(db, 'SELECT 1');
    await sqlite.sqlite3_finalize(statement);
    await expect(sqlite.sqlite3_step(statement)).rejects.toMatchObject({ code: 'disposed' });
  });

  test('the update hook is an event of the database', async () => {
    await using db = await open();
    const changes = await db.changes.subscribe();
    await sqlite.sqlite3_exec(db, 'CREATE TABLE t (n); INSERT INTO t VALUES (7); UPDATE t SET n = 8', null);
    await changes.close();
    const items = [];
    for await (const item of changes) items.push(item);
    expect(items).toEqual([
      [binding.SQLITE_INSERT, 'main', 't', 1n],
      [binding.SQLITE_UPDATE, 'main', 't', 1n],
    ]);
  });
});

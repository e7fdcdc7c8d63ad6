// SQLite with a few hints: statements, a SQL function, an event stream and errors.
// Run `npx outrigger bind` here, then `npx tsx main.ts`.
import { OutriggerError } from 'outrigger';
import { launch, SQLITE_ROW, SQLITE_UTF8 } from './bindings/sqlite/index.js';

await using sqlite = await launch();
await using db = (await sqlite.sqlite3_open(':memory:')).ppDb;
if (!db) throw new Error('SQLite is out of memory.');

await sqlite.sqlite3_exec(db, 'CREATE TABLE boats (name TEXT, flag BLOB)', null);
await using changes = await db.changes.subscribe();

await using insert = (await sqlite.sqlite3_prepare_v2(db, 'INSERT INTO boats VALUES (?, ?)')).ppStmt;
for (const name of ['Hōkūleʻa', 'Te Aurere']) {
  await sqlite.sqlite3_bind_text(insert, 1, name);
  await sqlite.sqlite3_bind_blob(insert, 2, Uint8Array.of(0, 127, 255));
  await sqlite.sqlite3_step(insert);
  await sqlite.sqlite3_reset(insert);
}

await changes.close();
for await (const [, , table, row] of changes) console.log(`row ${row} of ${table} changed`);

await sqlite.sqlite3_create_function_v2(db, 'shout', 1, SQLITE_UTF8, async (context, values) => {
  const text = await sqlite.sqlite3_value_text(values?.[0] ?? null);
  await sqlite.sqlite3_result_text(context, `${text?.toUpperCase()}!`);
});

await using select = (await sqlite.sqlite3_prepare_v2(db, 'SELECT shout(name), flag FROM boats')).ppStmt;
while ((await sqlite.sqlite3_step(select)) === SQLITE_ROW) {
  const [name, flag] = await Promise.all([
    sqlite.sqlite3_column_text(select, 0),
    sqlite.sqlite3_column_blob(select, 1),
  ]);
  console.log(`${name} flies ${flag?.join(' ')}`);
}

try {
  await sqlite.sqlite3_exec(db, 'SELECT * FROM canoes', null);
} catch (error) {
  if (!(error instanceof OutriggerError)) throw error;
  console.log(`status ${error.status}: ${error.message}`);
}

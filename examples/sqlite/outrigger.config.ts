import { defineConfig } from 'outrigger/config';

const ok = { ok: ['SQLITE_OK'], message: 'sqlite3_errmsg' };
/** Has SQLite copy a value, since the argument is gone once the call returns. */
const copied = { constant: 'SQLITE_TRANSIENT' };

export default defineConfig({
  bindings: {
    sqlite: {
      headers: ['sqlite3.h'],
      library: 'sqlite3',
      handles: {
        sqlite3: { release: 'sqlite3_close_v2' },
        sqlite3_stmt: { release: 'sqlite3_finalize' },
      },
      functions: {
        sqlite3_open: { params: { ppDb: 'out' }, check: ok },
        sqlite3_exec: {
          params: {
            callback: { scope: 'call', params: { 2: { length: { param: 1 } }, 3: { length: { param: 1 } } } },
            3: 'userData',
            errmsg: { constant: null },
          },
          check: ok,
        },
        sqlite3_prepare_v2: { params: { ppStmt: 'out', pzTail: { constant: null } }, check: ok },
        sqlite3_step: { check: { ok: ['SQLITE_ROW', 'SQLITE_DONE'], message: 'sqlite3_errstr' } },
        sqlite3_bind_text: { params: { 2: { length: { param: 3 } }, 4: copied } },
        sqlite3_bind_blob: { params: { 4: copied } },
        sqlite3_column_text: { returns: 'text' },
        sqlite3_column_blob: { returns: { length: { function: 'sqlite3_column_bytes' } } },
        sqlite3_value_text: { returns: 'text' },
        sqlite3_result_text: { params: { 1: { length: { param: 2 } }, 3: copied } },
        sqlite3_expanded_sql: { returns: { free: 'sqlite3_free' } },
        sqlite3_create_function_v2: {
          params: {
            pApp: 'userData',
            xFunc: { params: { 2: { as: 'array', length: { param: 1 } } } },
            xStep: { constant: null },
            xFinal: { constant: null },
            xDestroy: 'destructor',
          },
          check: ok,
        },
      },
      events: { changes: { subscribe: 'sqlite3_update_hook' } },
    },
  },
});

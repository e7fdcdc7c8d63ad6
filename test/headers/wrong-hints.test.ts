import { expect, test } from 'vitest';
import { readHeader } from './read-header.js';

const header = `
  #include <stdarg.h>
  #define STATUS_OK 0
  #define SQUARE(x) ((x) * (x))
  typedef struct session session;
  typedef struct { char *label; int count; union { int number; char *name; }; } record;
  int f_open(const char *path, session **result);
  void f_close(session *self);
  int f_read(session *self, void *buffer, size_t size, double scale);
  void f_listen(session *self, int kind, void (*handler)(void *user, int code), void *user);
  int f_print(const char *format, ...);
  int f_vprint(const char *format, va_list arguments);
  /** Called as f_release(memory). */
  extern void (*f_release)(void *memory);
  record f_record(void);`;

const params = (name: string, hints: object) => ({ functions: { [name]: { params: hints } } });

test.each([
  [
    { functions: { f_opne: {} } },
    "functions.f_opne: no function that is bound matches 'f_opne'. Did you mean 'f_open'?",
  ],
  [{ functions: { 'g_*': { errno: true } } }, "no function that is bound matches 'g_*'"],
  [{ functions: { f_vprint: {} } }, 'f_vprint is not bound, because it takes a va_list'],
  [
    params('f_open', { reslut: 'out' }),
    "functions.f_open.params.reslut: there is no parameter 'reslut'. Did you mean 'result'?",
  ],
  [params('f_*', { bufer: 'bytes' }), "Did you mean 'buffer'?"],
  [params('f_open', { 2: 'out' }), 'The parameters are: path, result.'],
  [params('f_open', { path: 'out' }), "only a pointer to what is not const can be 'out'"],
  [params('f_open', { path: { free: 'f_close' } }), "'free' is for what the library gives"],
  [params('f_read', { buffer: 'out' }), "an 'out' buffer needs a 'length'"],
  [params('f_read', { buffer: { length: 'sise' } }), "Did you mean 'size'?"],
  [params('f_read', { buffer: { length: 'scale' } }), "'scale' is not an integer"],
  [params('f_read', { buffer: { to: 'recrod' } }), "Did you mean 'record'?"],
  [params('f_read', { size: 'text' }), 'it is not a pointer or an array'],
  [params('f_read', { self: { length: 'size' } }), 'cannot be copied'],
  [params('f_listen', { handler: { params: { cdoe: { constant: 0 } } } }), "Did you mean 'code'?"],
  [params('f_listen', { handler: 'bytes' }), "'as' does not apply to a callback"],
  [{ functions: { f_open: { check: ['STATUS_KO'] } } }, "Did you mean 'STATUS_OK'?"],
  [{ functions: { f_close: { check: [0] } } }, 'the function returns no status'],
  [{ functions: { f_open: { check: { ok: [0], message: 'f_close' } } } }, 'f_close cannot be used here'],
  [{ functions: { f_open: { variadic: ['int'] } } }, 'the function is not variadic'],
  [{ functions: { f_print: { variadic: ['doubel'] } } }, "Did you mean 'double'?"],
  [{ handles: { sesion: { release: 'f_close' } } }, "handles.sesion: there is no such type. Did you mean 'session'?"],
  [{ handles: { session: { release: 'f_clsoe' } } }, "Did you mean 'f_close'?"],
  [{ handles: { session: { release: 'f_read' } } }, 'must take one pointer and nothing else'],
  [{ handles: { session: { release: 'f_release' } } }, 'f_release is a variable. To call it, add `macros:'],
  [{ handles: { record: { release: 'f_close' } } }, 'f_close does not take a pointer to this type'],
  [{ structs: { record: { fields: { lable: 'text' } } } }, "Did you mean 'label'?"],
  [{ structs: { record: { fields: { name: 'text' } } } }, 'it shares its place with other fields'],
  [{ variables: { nothing: 'text' } }, "no variable that is bound matches 'nothing'"],
  [{ events: { changed: { subscribe: 'f_close' } } }, 'it must take a callback'],
  [{ events: { changed: { subscribe: 'f_listen' } } }, "nothing says what to pass as 'kind' to f_listen"],
  [{ macros: { SQAURE: {} } }, "Did you mean 'SQUARE'?"],
  [{ macros: { SQUARE: { params: ['itn'], returns: 'int' } } }, "macros.SQUARE: the headers have no type 'itn'"],
  [{ macros: { SQUARE: { params: ['int', 'int'], returns: 'int' } } }, 'macros.SQUARE: its shim does not compile'],
  [{ functions: { f_open: { parms: {} } } }, "Did you mean 'params'?"],
])('%j is refused', async (hints, message) => {
  await expect(readHeader(header, hints)).rejects.toThrow(message);
});

test('every wrong hint is listed at once', async () => {
  const hints = { functions: { f_opne: {} }, handles: { sesion: { release: 'f_close' } } };
  await expect(readHeader(header, hints)).rejects.toThrow(/functions.f_opne.*\n.*handles.sesion/);
});

test('a pattern applies where it fits, and a name wins over it', async () => {
  const { contract } = await readHeader(header, {
    functions: { f_read: { check: false }, 'f_*': { check: ['STATUS_OK'] } },
  });
  expect(contract.members.filter(({ check }) => check).map(({ name }) => name)).toEqual(['f_open', 'f_print']);
});

import { expect, test } from 'vitest';
import { readHeader } from './read-header.js';

test('a handle is owned only where the function plainly makes it', async () => {
  const owned = [
    'node *f_new(void)',
    'node *f_of(int id)',
    'node *f_new_default(void)',
    'node *f_copy(node *self)',
    'int f_fetch(node **out)',
    'node *f_pack(const char *text, node_error_t *error)',
  ];
  const borrowed = [
    'node *f_get_root(void)',
    'node *f_current(void)',
    'node *f_parent(node *self)',
    'int f_next(node *self, node **out)',
    'node *f_new_child(node *self)',
    'node *f_find_from(node *self)',
    'const node *f_create(void)',
    'node *f_iter_value(void *iter)',
  ];
  const declarations = [...owned, ...borrowed];
  const header = `typedef struct node node; typedef struct { int line; } node_error_t;
    void f_free(node *); void f_join(node **all); ${declarations.join(';')};`;
  const { inferences } = await readHeader(header, { handles: { node: { release: 'f_free' } } });
  const saidTo = (word: string) =>
    declarations.filter((each) => inferences[/f_\w+/.exec(each)[0]].join().includes(word));
  expect(saidTo('owned')).toEqual(owned);
  expect(saidTo('borrowed')).toEqual(borrowed);
  expect(inferences.f_join).toEqual([]);
});

test('a function that ends in the verb of the release function consumes its handle too', async () => {
  const header =
    'typedef struct node node; void f_free(node *); void f_read_free(node *self); void f_close(node *self);';
  const { inferences } = await readHeader(header, { handles: { node: { release: 'f_free' } } });
  expect(inferences).toEqual({ f_free: [], f_read_free: ['self is consumed'], f_close: [] });
});

test('a hint names an output that the header does not', async () => {
  const { typings } = await readHeader('void f(int *);', {
    functions: { f: { params: { 0: { out: true, name: 'width' } } } },
  });
  expect(typings).toContain('f(): Promise<{ width: number }>');
});

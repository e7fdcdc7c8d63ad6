import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { collectGarbage, expectNoLeaks, until, useClient } from '../harness/index.js';
import { useFixture } from './use-fixture.js';

const binding = useFixture('objects', {
  handles: { tree: { release: 'tree_free' }, font: { retain: 'font_retain', release: 'font_release' } },
  functions: {
    tree_open: { params: { opened: 'out' }, check: [0] },
    tree_leaf: { returns: { ownership: 'borrowed', owner: 'owner' } },
    leaf_next: { returns: { ownership: 'borrowed', owner: 'previous' } },
    tree_graft: { params: { scion: { ownership: 'kept', owner: 'stock' } } },
    tree_watch: { params: { watcher: { scope: 'replaced', owner: 'watched' } } },
    font_default: { returns: 'borrowed' },
    font_acquire: { returns: 'owned' },
  },
});
const lib = useClient(() => binding);
const code = (letter: string) => letter.charCodeAt(0);
const newTree = (letter: string) => lib.tree_new(code(letter));
const disposed = { code: 'disposed' };

describe('owners', () => {
  test('the same child is one object, and disposing twice destroys at most once', async () => {
    const tree = await newTree('a');
    const leaf = await lib.tree_leaf(tree);
    expect(await lib.tree_leaf(tree)).toBe(leaf);
    await leaf.$dispose();
    await leaf.$dispose();
    expect(await lib.destroyed()).toBe('');
    await tree.$dispose();
    await tree.$dispose();
    expect(await lib.destroyed()).toBe('a');
  });

  test('calling the release function counts as disposing', async () => {
    const tree = await newTree('a');
    const leaf = await lib.tree_leaf(tree);
    const [, again] = await Promise.allSettled([lib.tree_free(tree), lib.tree_free(tree)]);
    expect(again.reason).toMatchObject(disposed);
    await expect(lib.leaf_letter(leaf)).rejects.toMatchObject(disposed);
    await tree.$dispose();
    expect(await lib.destroyed()).toBe('a');
  });

  test('a child keeps its owner from being collected', async () => {
    const leaf = await lib.tree_leaf(await newTree('a'));
    await expectNoLeaks(lib, { handles: 1 });
    expect(await lib.leaf_letter(leaf)).toBe(code('a'));
    expect(await lib.destroyed()).toBe('');
    await leaf.$dispose();
    expect(await lib.destroyed()).toBe('a');
  });

  test('a long chain of borrowed objects ends with its owner', async () => {
    const tree = await newTree('a');
    let leaf = await lib.tree_leaf(tree);
    for (let step = 0; step < 2000; step++) leaf = await lib.leaf_next(leaf);
    await collectGarbage();
    await tree.$dispose();
    await expect(lib.leaf_letter(leaf)).rejects.toMatchObject(disposed);
    expect(await lib.destroyed()).toBe('a');
  });

  test('a handle that a callback gets while its object is released ends with that callback', async () => {
    let freed: object;
    await lib.on_free((tree) => {
      freed = tree;
    });
    await (await newTree('a')).$dispose();
    await expect(Promise.resolve(lib.tree_leaf(freed))).rejects.toMatchObject(disposed);
    lib.$leaves({ callbacks: 1 });
  });

  test('an object that a failed call made is released', async () => {
    await expect(lib.tree_open(3)).rejects.toMatchObject({ code: 'library', status: 3 });
    expect(await lib.destroyed()).toBe('o');
  });

  test('a handle of another type is refused', async () => {
    await using tree = await newTree('a');
    await expect(lib.leaf_letter(tree)).rejects.toMatchObject({ code: 'invalid_argument', parameter: 'borrowed' });
    await expect(lib.font_release(tree)).rejects.toMatchObject({ code: 'invalid_argument' });
    expect(await lib.destroyed()).toBe('');
  });
});

describe('keepers', () => {
  test('an object that another keeps is destroyed after that one, even if it is disposed first', async () => {
    const [stock, scion] = await Promise.all([newTree('a'), newTree('b')]);
    await lib.tree_graft(stock, scion);
    await scion.$dispose();
    expect(await lib.tree_scion_letter(stock)).toBe(code('b'));
    await stock.$dispose();
    expect(await lib.destroyed()).toBe('ab');
  });

  test('objects that keep each other are destroyed when both are disposed', async () => {
    const [first, second] = await Promise.all([newTree('a'), newTree('b')]);
    await lib.tree_graft(first, second);
    await lib.tree_graft(second, first);
    await second.$dispose();
    expect(await lib.destroyed()).toBe('');
    await first.$dispose();
    expect(await lib.destroyed()).toBe('ab');
  });

  test('a callback lives until it is replaced on its object, or the object ends', async () => {
    const callbacks = async () => (await lib.$stats()).callbacks;
    const [first, second] = await Promise.all([newTree('a'), newTree('b')]);
    for (const tree of [first, second, first]) await lib.tree_watch(tree, () => {});
    expect(await callbacks()).toBe(2);
    await lib.tree_watch(first, null);
    expect(await callbacks()).toBe(1);
    await lib.tree_free(second);
    expect(await callbacks()).toBe(0);
  });
});

describe('counted objects', () => {
  test('a handle holds one reference, however it was got, and the count returns to where it began', async () => {
    const font = await lib.font_default();
    expect(await lib.font_references()).toBe(2);
    expect(await lib.font_acquire()).toBe(font);
    expect(await lib.font_default()).toBe(font);
    expect(await lib.font_references()).toBe(2);
    await font.$dispose();
    expect(await lib.font_references()).toBe(1);
  });

  test("releasing it directly drops the handle's reference, and no other", async () => {
    const font = await lib.font_acquire();
    await lib.font_release(font);
    await font.$dispose();
    expect(await lib.font_references()).toBe(1);
  });
});

describe('the library thread', () => {
  test('loading, calls and destruction all happen on the thread that started the library', async () => {
    await lib.engine_start();
    await setTimeout(20);
    expect(await Promise.all(Array.from({ length: 100 }, () => lib.is_engine_thread()))).not.toContain(0);
    expect(await lib.is_loading_thread()).toBe(1);
    await (await newTree('a')).$dispose();
    await newTree('b');
    await until(async () => {
      await collectGarbage();
      return (await lib.destroyed()) === 'ab';
    });
    expect(await lib.destroyed_on_engine_thread()).toBe(1);
  });
});

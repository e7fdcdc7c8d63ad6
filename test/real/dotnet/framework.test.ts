import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, scratchDirectory, useClient } from '../../harness/index.js';

let binding: object;
beforeAll(async () => {
  binding = await bindFixture('watcher', { assembly: 'System.IO.FileSystem.Watcher' });
});
const io = useClient(() => binding);

test("the framework's FileSystemWatcher streams the old and the new name of a renamed file", async () => {
  const folder = scratchDirectory();
  writeFileSync(join(folder, 'draft.txt'), '');
  await using watcher = await io.System.IO.FileSystemWatcher.new(folder);
  await using renames = await watcher.Renamed.subscribe();
  await watcher.$set({ EnableRaisingEvents: true });
  renameSync(join(folder, 'draft.txt'), join(folder, 'final.txt'));

  const { value } = await renames[Symbol.asyncIterator]().next();
  expect(value[0]).toBe(watcher);
  expect(value[1]).toMatchObject({
    OldName: 'draft.txt',
    Name: 'final.txt',
    ChangeType: binding.System.IO.WatcherChangeTypes.Renamed,
  });
});

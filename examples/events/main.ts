// Reads a .NET event as a stream. Run `npx outrigger bind` here, then `npx tsx main.ts`.
import { mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launch } from './bindings/watcher/index.js';

const folder = await mkdtemp(join(tmpdir(), 'watched-'));
await writeFile(join(folder, 'draft.txt'), '');

await using dotnet = await launch();
await using watcher = await dotnet.System.IO.FileSystemWatcher.new(folder);
await using renames = await watcher.Renamed.subscribe();
await watcher.$set({ EnableRaisingEvents: true });

// Nothing that is raised after `subscribe` resolves is missed, so the loop may start later.
await rename(join(folder, 'draft.txt'), join(folder, 'final.txt'));
for await (const [, event] of renames) {
  console.log(`${event.OldName} is now ${event.Name}`);
  break;
}

await rm(folder, { recursive: true });

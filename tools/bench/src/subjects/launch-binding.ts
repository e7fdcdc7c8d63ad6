import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Client } from 'outrigger';
import { built } from './paths.js';

/** The bindings are generated after this is compiled, so the caller states the members that it uses. */
export async function launchBinding<TMembers>(
  name: string,
  options?: { sharedMemory: boolean },
): Promise<Client & TMembers> {
  const { launch } = await importFrom(name, 'index.js');
  return launch(options);
}

export type SyncClient = Pick<Client, '$pid' | '$close'>;

export async function launchSyncBinding<TMembers>(name: string): Promise<SyncClient & TMembers> {
  const { launch } = await importFrom(name, 'sync.js');
  return launch();
}

function importFrom(binding: string, file: string) {
  return import(pathToFileURL(join(built.bindings, binding, file)).href);
}

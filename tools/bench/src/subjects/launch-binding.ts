import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Client } from 'outrigger';
import { built } from './paths.js';

/** The bindings are generated after this is compiled, so the caller states the members that it uses. */
export async function launchBinding<TMembers>(name: string): Promise<Client & TMembers> {
  const { launch } = await import(pathToFileURL(join(built.bindings, name, 'index.js')).href);
  return launch();
}

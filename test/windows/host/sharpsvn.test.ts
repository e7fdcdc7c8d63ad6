import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import { scratchDirectory, useClient } from '../../harness/index.js';
import { onWindows, windowsPath } from '../../harness/windows.js';
import { bindSharpSvn } from '../sharpsvn.js';

let binding: object;
beforeAll(async () => {
  binding = await bindSharpSvn();
  // The first launch builds the host.
  await (await binding.launch(onWindows)).$close();
});
const svn = useClient(() => binding, onWindows);

test('SharpSvn creates a repository, commits a file with its events streamed, and reads it back', async () => {
  const { SvnClient, SvnRepositoryClient, SvnTools, SvnUriTarget } = svn.SharpSvn;
  const folder = scratchDirectory();
  const [repository, copy, file] = ['repository', 'copy', 'copy/note.txt'].map((name) =>
    windowsPath(join(folder, name)),
  );
  await using administrator = await SvnRepositoryClient.new();
  await administrator.CreateRepository(repository);
  const url = await SvnTools.LocalPathToUri(repository, true).AbsoluteUri;

  await using client = await SvnClient.new();
  await client.CheckOut(SvnUriTarget.FromString(url), copy);
  writeFileSync(join(folder, 'copy/note.txt'), 'Grüße 日本');
  const notices = await client.Notify.subscribe();
  await client.Add(file);
  const commit = client['Commit(string, SvnCommitArgs, out SvnCommitResult)'];
  const { result_: result } = await commit.call(client, copy, { LogMessage: 'First' });
  expect(await result.Revision).toBe(1n);

  await notices.close();
  const seen = [];
  for await (const [, { Action, FullPath }] of notices) seen.push({ Action, FullPath });
  const { Add, CommitAdded } = binding.SharpSvn.SvnNotifyAction;
  expect(seen.slice(0, 2)).toEqual([Add, CommitAdded].map((Action) => ({ Action, FullPath: file })));

  const content = new PassThrough();
  expect(await client.Write(`${url}note.txt`, content)).toBe(true);
  expect(await text(content.end())).toBe('Grüße 日本');
});

test('an exception from its native code keeps its type', async () => {
  await using client = await svn.SharpSvn.SvnClient.new();
  await expect(client.Update(windowsPath(join(scratchDirectory(), 'nowhere')))).rejects.toMatchObject({
    code: 'library',
    type: 'SharpSvn.SvnInvalidNodeKindException',
  });
});

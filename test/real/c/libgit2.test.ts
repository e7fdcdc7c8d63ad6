import { ref } from 'outrigger';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, run, scratchDirectory, useClient } from '../../harness/index.js';

let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  const released = ['repository', 'treebuilder', 'tree'].map((name) => [
    `git_${name}`,
    { release: `git_${name}_free` },
  ]);
  binding = await bindFixture('libgit2', {
    headers: ['git2.h'],
    library: 'git2',
    handles: Object.fromEntries(released),
    functions: {
      'git_*': { params: { out: 'out' }, check: { ok: 'non-negative', message: 'git_error_last.message' } },
      git_oid_tostr: { params: { out: { out: true, length: 'n' } } },
    },
  });
});
const git = useClient(() => binding);

test('a commit made through libgit2 shows in git log', async () => {
  const cwd = scratchDirectory();
  await git.git_libgit2_init();
  await using repository = (await git.git_repository_init(cwd, 0)).out;
  const [blob, treeId, commit] = [ref(), ref(), ref()];
  await git.git_blob_create_from_buffer(blob, repository, Buffer.from('ahoy\n'));
  await using builder = (await git.git_treebuilder_new(repository, null)).out;
  await git.git_treebuilder_insert(builder, 'log.txt', blob.value, binding.GIT_FILEMODE_BLOB);
  await git.git_treebuilder_write(treeId, builder);
  await using tree = (await git.git_tree_lookup(repository, treeId.value)).out;
  const author = { name: 'Jürgen', email: 'j@example.com', when: { time: 1_700_000_000, offset: 60 } };
  await git.git_commit_create(commit, repository, 'HEAD', author, author, null, 'Set sail', tree, 0, null);

  const { out: id } = await git.git_oid_tostr(41, commit.value);
  expect((await run('git', ['log', '--format=%H|%an|%at|%s'], { cwd })).stdout).toBe(
    `${id}|Jürgen|1700000000|Set sail\n`,
  );
  expect((await run('git', ['show', 'HEAD:log.txt'], { cwd })).stdout).toBe('ahoy\n');
});

test("a failure carries libgit2's message", async () => {
  await git.git_libgit2_init();
  await expect(git.git_repository_open(scratchDirectory())).rejects.toMatchObject({
    code: 'library',
    message: expect.stringContaining('could not find repository'),
  });
});

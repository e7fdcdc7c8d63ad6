import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { compileLibrary, fixture, runCli, runNode, scratchDirectory } from '../harness/index.js';

let library: string;
beforeAll(async () => {
  library = await compileLibrary('careless', [fixture('memory', 'careless.c')], ['-O2']);
});

/** A project whose `main.mjs` has these statements. `hints` are merged into its config. */
function project(statements: string, launchOptions = '') {
  const cwd = scratchDirectory();
  cpSync(fixture('memory', 'careless.h'), join(cwd, 'careless.h'));
  const start = `import { ref } from 'outrigger'; import { launch } from './bindings/lib/index.js';`;
  writeFileSync(join(cwd, 'main.mjs'), `${start}\nconst lib = await launch(${launchOptions});\n${statements}`);
  return {
    cwd,
    async bind(hints: string) {
      const entry = `headers: ['careless.h'], library: ${JSON.stringify(library)}, ${hints}`;
      writeFileSync(join(cwd, 'outrigger.config.ts'), `export default { bindings: { lib: { ${entry} } } };`);
      expect(await runCli(['bind'], { cwd })).toMatchObject({ code: 0 });
    },
    check: (...flags: string[]) => runCli(['check', ...flags, '--', process.execPath, 'main.mjs'], { cwd }),
  };
}

const careless = `
  await lib.greet_later('Kai');
  console.log(await lib.greeting_length());
  const note = await lib.note_new();
  await lib.note_render(note);
  await lib.note_read(ref());
  await lib.note_cached_title();
  await lib.note_version();
  await lib.scratch_pad(10);
  await lib.shred('secret');
  const folder = await lib.folder_new();
  await lib.folder_add(folder, await lib.note_new());
  await lib.folder_cover(folder);
  await lib.folder_destroy(folder);`;

const summarize = ({ kind, member, parameter }) => `${kind} ${member} ${parameter}`;

test('its hints, pasted until there are none, give a clean run', async () => {
  const user = project(careless);
  const functions = {
    note_version: { returns: { free: 'free' } },
    folder_cover: { returns: { free: 'note_destroy' } },
  };
  const rounds = [];
  for (let round = 0; round < 3; round++) {
    await user.bind(`functions: ${JSON.stringify(functions)}`);
    const { code, stdout, stderr } = await user.check('--json');
    const { findings, checked } = JSON.parse(stdout);
    expect({ code, checked, stderr }).toEqual({ code: findings.length > 0 ? 1 : 0, checked: ['lib'], stderr: '3n\n' });
    rounds.push(findings.map(summarize));
    for (const { hint } of findings) Object.assign(functions, hint.functions);
  }
  expect(rounds).toEqual([
    [
      'double-free folder_cover return',
      'use-after-call greet_later name',
      'leak note_new return',
      'leak note_read target',
      'leak note_render return',
      'wrong-free note_version return',
      'leak scratch_pad return',
      'freed-copy shred text',
    ],
    // Only now that notes are freed does it show that the folder frees its own.
    ['double-free folder_add item'],
    [],
  ]);
  expect(functions.note_render).toEqual({ returns: { free: 'note_free' } });
});

test('the text has a line that can be pasted as it is', async () => {
  const user = project('await lib.note_new(); await lib.note_new(); process.exit(0);');
  await user.bind('');
  const { code, stdout } = await user.check();
  expect(code).toBe(1);
  expect(stdout).toContain(
    'Nobody freed 2 blocks, of 16 bytes in all, that the library allocated for the result of note_new',
  );
  await user.bind(/^ +(functions: .*)$/m.exec(stdout)[1]);
  expect(await user.check()).toMatchObject({ code: 0, stdout: 'outrigger check: no findings in lib.\n' });
});

test('it finds overruns, even of one zero, and in a program that ignores the error', async () => {
  const user = project(`
    await lib.fill_row(new Int32Array(3), 4).catch(() => {});
    await lib.fill_row(await lib.$alloc('int', 4), 99).catch(() => {});`);
  await user.bind('');
  const { code, stdout } = await user.check('--json');
  expect(code).toBe(1);
  expect(JSON.parse(stdout).findings).toMatchObject([
    { kind: 'overrun', member: 'fill_row', parameter: 'row', bytes: 12 },
  ]);
});

test('it finds a free that the program repeats, memory used after $dispose, and a wrong deallocator', async () => {
  const user = project(`
    const note = await lib.note_new();
    await lib.note_render(note);
    await lib.note_destroy(note);
    await lib.note_destroy(note);
    const name = await lib.$alloc('char', 4);
    await lib.greet_later(name);
    await name.$dispose();
    await lib.greeting_length();`);
  await user.bind("functions: { note_render: { returns: { free: 'free' } } }");
  expect(JSON.parse((await user.check('--json')).stdout).findings).toMatchObject([
    { kind: 'use-after-call', member: 'greet_later', message: expect.stringContaining('after it was disposed') },
    { kind: 'double-free', hint: { functions: { note_destroy: { params: { target: 'consumed' } } } } },
    { kind: 'leak', member: 'note_render' },
    { kind: 'wrong-free', hint: { functions: { note_render: { returns: { free: 'note_free' } } } } },
  ]);
});

test('where no hint can free a block, it names the function to call', async () => {
  const user = project('await lib.number_init(ref({}));');
  await user.bind('');
  const [finding] = JSON.parse((await user.check('--json')).stdout).findings;
  expect([finding.message, finding.hint]).toEqual([expect.stringContaining('seems to be number_clear'), undefined]);
});

test('of two results that point to each other, it names the one that was never let go', async () => {
  const user = project('const page = await lib.page_new(); await lib.pen_new(page); await lib.page_unref(page);');
  await user.bind('');
  const hints = JSON.parse((await user.check('--json')).stdout).findings.map(({ hint }) => hint.functions);
  expect(hints).toEqual([{ pen_new: { returns: { free: 'pen_destroy' } } }]);
});

test('it waits for the host of a program that was killed', async () => {
  const user = project("await lib.note_new(); process.kill(process.pid, 'SIGKILL');");
  await user.bind('');
  expect(JSON.parse((await user.check('--json')).stdout).findings.map(summarize)).toEqual(['leak note_new return']);
});

test.each(['', 'await lib.$close();'])('launch({ check: true }) prints its findings, with "%s"', async (ending) => {
  const user = project(`await lib.note_new(); ${ending}`, '{ check: true }');
  await user.bind('');
  const { stderr } = await runNode(['main.mjs'], { cwd: user.cwd });
  expect(stderr).toMatch(/^outrigger check: leak in lib: .*note_new.*\n.*\n.*free: 'note_destroy'.*\n$/);
});

test('with no findings it exits as the program does, and says if there was nothing to check', async () => {
  expect(await runCli(['check', '--', process.execPath, '-e', 'process.exit(3)'])).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('nothing was checked'),
  });
  expect(await runCli(['check', '--', 'no-such-program'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no-such-program cannot be run'),
  });
});

// Each library is also linked into a C program, whose output is the expected value.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bindFixture, run, scratchDirectory } from '../harness/index.js';

const INCLUDES = ['errno', 'signal', 'stdio', 'stdlib', 'string', 'unistd'].map((name) => `#include <${name}.h>\n`);

/** Builds one library from each source. Together they define `int probe(void)`, and what `header` declares. */
async function build(name: string, sources: string[], { header = '', flags = [], hints = {} } = {}) {
  const cwd = scratchDirectory();
  const compile = async (...args: string[]) =>
    expect(await run('cc', ['-w', ...args], { cwd })).toMatchObject({ code: 0 });
  const library = sources.map((_, index) => join(cwd, `lib${index}.so`));
  for (const [index, source] of sources.entries()) {
    writeFileSync(join(cwd, `${index}.c`), INCLUDES.join('') + source);
    await compile('-shared', '-fPIC', '-fno-builtin', ...flags, `${index}.c`, '-o', library[index]);
  }
  writeFileSync(join(cwd, 'probe.h'), `int probe(void);\n${header}`);
  writeFileSync(join(cwd, 'main.c'), 'int main() { printf("%d", probe()); }');
  await compile('main.c', '-Wl,--no-as-needed', ...library, '-lm', '-o', 'main');
  const inC = Number((await run(join(cwd, 'main'), [])).stdout);
  return { inC, library, ...(await bindFixture(name, { headers: [join(cwd, 'probe.h')], library, ...hints })) };
}

async function expectAsInC(name: string, sources: string[], expected: number) {
  const { inC, launch } = await build(name, sources);
  await using lib = await launch({ timeoutMs: 20_000 });
  expect([inC, await lib.probe()]).toEqual([expected, expected]);
}

test("a library's own functions and variables win over the C library's, from its first instruction", () => {
  const source = `long timezone; int y1(int x) { return x + 1; } int advance(int x) { return x * 2; }
    __attribute__((constructor)) static void start(void) { timezone = y1(20); }
    int probe(void) { return advance(timezone); }`;
  return expectAsInC('clash', [source], 42);
});

test.each([
  ['first', 0],
  ['last', 1],
])('libraries that need each other load with the user %s', (name, place) => {
  const user = 'extern int base; int extra = 2; int twice(void); int probe(void) { return base + twice(); }';
  const used = 'extern int extra; int base = 5; int twice(void) { return 2 * extra; }';
  return expectAsInC(`order-${name}`, [used].toSpliced(place, 0, user), 9);
});

const OWN_ALLOCATOR = `static char arena[1 << 20]; static size_t used;
  void *malloc(size_t size) { return arena + (used += 1024); }
  void free(void *block) { if (block && (size_t)((char *)block - arena) > sizeof arena) abort(); }
  char *word(void) { return strcpy(malloc(8), "word"); }`;

test.each([
  ['replaceable', [], 'free(strdup("from libc"));'],
  ['private', ['-Wl,-Bsymbolic'], ''],
])('free matches the malloc of a library whose own is %s', async (name, flags, step) => {
  const hints = { functions: { word: { returns: { free: 'free' } } } };
  const source = `${OWN_ALLOCATOR} int probe(void) { ${step} free(word()); return 1; }`;
  const { inC, launch } = await build(`allocator-${name}`, [source], { header: 'char *word(void);', flags, hints });
  await using lib = await launch();
  expect([inC, await lib.probe(), await lib.word(), await lib.word()]).toEqual([1, 1, 'word', 'word']);
});

test('a preloaded library still comes first', async () => {
  const { launch } = await build('preloading', ['int probe(void) { return getppid(); }']);
  const { library } = await build('preloaded', [
    'int getppid(void) { return -7; } int probe(void);\nint probe(void) { return getppid(); }',
  ]);
  await using lib = await launch({ env: { LD_PRELOAD: library[0] } });
  expect(await lib.probe()).toBe(-7);
});

test.each(['SIGUSR1', 'SIGALRM', 'SIGCHLD', 'SIGRTMIN', 'SIGHUP', 'SIGTERM'])(
  '%s waits for the library to take it',
  (name) => {
    const source = `int probe(void) {
    sigset_t set; sigemptyset(&set); sigaddset(&set, ${name}); sigprocmask(SIG_BLOCK, &set, 0);
    kill(getpid(), ${name}); usleep(50000);
    return sigtimedwait(&set, 0, &(struct timespec){5, 0}) == ${name};
  }`;
    return expectAsInC(`wait-${name}`, [source], 1);
  },
);

test("a timer's signal interrupts the library's system call", () => {
  const source = `static void nothing(int number) {}
    int probe(void) {
      sigaction(SIGALRM, &(struct sigaction){.sa_handler = nothing}, 0);
      ualarm(50000, 0);
      return sleep(10) > 0;
    }`;
  return expectAsInC('timer', [source], 1);
});

test('a program that the library runs has no signal blocked', () =>
  expectAsInC('mask', ['int probe(void) { return system("grep -q \'SigBlk:.0*$\' /proc/self/status"); }'], 0));

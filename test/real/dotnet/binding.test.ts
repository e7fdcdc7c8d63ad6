import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { bind } from '#bindgen';
import { bindFixture, run, runCli, scratchDirectory } from '../../harness/index.js';

const fixtures = join(import.meta.dirname, 'fixtures');

let shop: object;
let assembly: string;
beforeAll(async () => {
  shop = await bindFixture('shop', { project: join(fixtures, 'Shop/Shop.csproj') });
  assembly = join(shop.directory, 'assemblies/Shop.dll');
});

/** Binds into a new folder, and gives what `bindFixture` does. */
async function bindAnew(options: object, baseDirectory = scratchDirectory()) {
  const report = await bind('shop', options, { baseDirectory });
  return { ...(await import(pathToFileURL(join(report.directory, 'index.js')).href)), report };
}

/** A folder with the library alone, its bytes changed by `edit`. */
function alone(edit = (text: string) => text) {
  const folder = scratchDirectory();
  writeFileSync(join(folder, 'Shop.dll'), edit(readFileSync(assembly, 'latin1')), 'latin1');
  return folder;
}

describe('a project', () => {
  test('is bound with the projects and packages that it uses, and works after it is moved', async () => {
    const moved = join(scratchDirectory(), 'a b');
    cpSync(shop.directory, moved, { recursive: true });
    await using client = await (await import(pathToFileURL(join(moved, 'index.js')).href)).launch();
    expect(await client.Shop.Till.PriceOf(3).Amount).toBe('3.75');
    expect(await client.Shop.Till.Sign('*open*')).toBe('<p><em>open</em></p>\n');
  });

  test('gives the same bytes from another folder, and leaves nothing in its own', async () => {
    const copy = join(scratchDirectory(), "it's $(odd), 100%");
    cpSync(fixtures, copy, { recursive: true });
    mkdirSync(join(copy, 'Shop/obj'));
    writeFileSync(join(copy, 'Shop/obj/Earlier.cs'), '#error An earlier build left this');
    await bind('shop', { project: 'Shop' }, { baseDirectory: copy, out: shop.directory, check: true });
    expect(readdirSync(join(copy, 'Prices')).sort()).toEqual(['Prices.cs', 'Prices.csproj']);
  });

  test('has its doc comments in the typings', () => {
    const typings = readFileSync(join(shop.directory, 'index.d.ts'), 'utf8');
    expect(typings).toMatch(/Adds up `a` and `b`\.[\s*]+@param a (- )?The first amount\./);
  });

  test('keeps a member whose optional parameter is out of reach', async () => {
    await using client = await shop.launch();
    expect(await client.Shop.Till.Greet('Ada', '?')).toBe('Hello, Ada?');
  });

  test('takes the most natural of several implicit conversions', async () => {
    await using client = await shop.launch();
    const origins = [7, 0.1, '7', new Date(), Buffer.from('7')].map((value) => client.Shop.Till.Weigh(value));
    expect(await Promise.all(origins)).toEqual(['int', 'double', 'string', 'DateTime', 'bytes']);
  });
});

test('a package whose assembly is empty stands for its dependencies', async () => {
  await using client = await (await bindAnew({ nuget: 'NCalcSync@7.4.0' })).launch();
  expect(await client.NCalc.Expression.new('2 * 21').Evaluate()).toBe(42);
});

describe('an assembly', () => {
  test('is described without running any of its code', async () => {
    const cwd = scratchDirectory();
    const env = { ...process.env, SHOP_TRACE: join(cwd, 'trace') };
    expect(await runCli(['bind', 'shop', '--assembly', assembly], { cwd, env })).toMatchObject({ code: 0 });
    expect(existsSync(env.SHOP_TRACE)).toBe(false);
    expect(await runCli(['call', 'shop', 'Shop.Till.Add', '2', '3'], { cwd, env })).toMatchObject({ stdout: '5\n' });
    expect(existsSync(env.SHOP_TRACE)).toBe(true);
  });

  test("finds its packages through its build's list of dependencies, and takes no other file", async () => {
    const cwd = scratchDirectory();
    cpSync(fixtures, cwd, { recursive: true });
    expect(await run('dotnet', ['build', 'Shop', '-o', 'out', '--disable-build-servers'], { cwd })).toMatchObject({
      code: 0,
    });
    copyFileSync(assembly, join(cwd, 'out/Unrelated.dll'));
    const { report } = await bindAnew({ assembly: 'out/Shop.dll' }, cwd);
    expect(readdirSync(join(report.directory, 'assemblies')).sort()).toEqual(['Markdig.dll', 'Prices.dll', 'Shop.dll']);
  });

  test('is bound without the members that need an optional dependency', async () => {
    const { launch, report } = await bindAnew(
      { assembly: 'Shop.dll', optionalDependencies: ['Prices', 'Markdig'] },
      alone(),
    );
    for (const name of ['Shop.Till.PriceOf', 'Shop.Bargain.Gone']) {
      const reason = 'it needs the assembly Prices, which was not found';
      expect(report.skipped).toContainEqual({ name: expect.stringContaining(name), reason });
    }
    await using client = await launch();
    expect(await client.Shop.Till.Add(2, 3)).toBe(5);
  });
});

describe('the config', () => {
  test('keeps reflection out of reach unless it exposes it', async () => {
    expect(shop.report.skipped).toContainEqual({
      name: 'Shop.Till.Own()',
      reason: expect.stringContaining('`expose`'),
    });
    await using client = await (await bindAnew({ assembly, expose: ['System.Reflection.Assembly'] })).launch();
    expect(await client.Shop.Till.NameOf(client.Shop.Till.Own())).toBe('Shop');
  });

  test('narrows the surface, adds files, names instantiations and makes a ref an output', async () => {
    const folder = scratchDirectory();
    writeFileSync(join(folder, 'motto.txt'), 'No refunds');
    const options = {
      assembly,
      include: ['Shop.Till'],
      exclude: ['Shop.Till.S*'],
      files: ['motto.txt'],
      instantiations: { Rows: 'System.Collections.Generic.Queue<int[]>' },
      functions: { 'Shop.Till.Round': { params: { whole: 'out' } } },
    };
    await using client = await (await bindAnew(options, folder)).launch();
    const { Till } = client.Shop;
    expect(Till.Sign).toBeUndefined();
    expect(await Till.Motto()).toBe('No refunds');
    expect(await Till.NameOf.$of('Rows')()).toBe('System.Collections.Generic.Queue`1[System.Int32[]]');
    expect(await Till.Round(2.75)).toMatchObject({ whole: 3n });
  });

  test.each([
    [{ include: ['Shop.Til'] }, "'Shop.Til' in include matches nothing. Did you mean 'Shop.Till'?"],
    [{ functions: { 'Shop.Till.Ad': { threadSafe: true } } }, "Did you mean 'Shop.Till.Add'?"],
    [
      { functions: { 'Shop.Till.Round': { params: { hole: 'out' } } } },
      "has no parameter 'hole'. Did you mean 'whole'?",
    ],
    [{ functions: { 'Shop.Till.Round': { params: { amount: 'out' } } } }, 'is not a ref parameter'],
    [{ instantiations: { Rows: 'System.Collections.Generic.List<int' } }, 'is not a type'],
    [{ nuget: 'Markdig' }, 'only one of nuget, assembly and project'],
  ])('%j is refused', async (options, message) => {
    await expect(bindAnew({ assembly, ...options })).rejects.toThrow(message);
  });
});

describe('a library that cannot be bound', () => {
  /** Runs a bind that must fail over an earlier binding, and gives its message. */
  async function failure(args: string[], cwd = scratchDirectory()) {
    const out = join(cwd, 'bindings/shop');
    cpSync(shop.directory, out, { recursive: true });
    const { code, stderr } = await runCli(['bind', 'shop', ...args], { cwd });
    expect(code).toBe(1);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(readFileSync(join(out, 'contract.json'), 'utf8')).toBe(
      readFileSync(join(shop.directory, 'contract.json'), 'utf8'),
    );
    return stderr;
  }

  test.each([
    [['--assembly', 'Nowhere.dll'], /Nowhere\.dll does not exist/],
    [['--assembly', 'System.Nowhere'], /no file System\.Nowhere, and the framework has no assembly of that name/],
    [['--assembly', process.execPath], /is a native library, not a \.NET assembly.*--header/],
    [['--assembly', import.meta.filename], /is not a \.NET assembly/],
    [['--project', 'Nowhere.csproj'], /Nowhere\.csproj does not exist/],
    [['--nuget', 'Markdig@'], /'Markdig@' does not name a NuGet package/],
  ])('%j says why', async (args, message) => {
    expect(await failure(args)).toMatch(message);
  });

  test('names a package that the feeds of the nuget.config do not have', async () => {
    const cwd = scratchDirectory();
    writeFileSync(
      join(cwd, 'nuget.config'),
      '<configuration><packageSources><clear /><add key="here" value="." /></packageSources></configuration>',
    );
    expect(await failure(['--nuget', 'Absent.Package@1.0.0'], cwd)).toMatch(
      /Unable to find package Absent\.Package.*here/,
    );
  });

  test('names each missing dependency', async () => {
    const message = await failure(['--assembly', 'Shop.dll'], alone());
    expect(message).toContain('Shop.dll needs the assembly Prices, which was not found');
    expect(message).toContain('Shop.dll needs the assembly Markdig, which was not found');
  });

  test('names a target framework that is too new', async () => {
    const cwd = alone((text) => text.replace('.NETCoreApp,Version=v10.0', '.NETCoreApp,Version=v99.0'));
    expect(await failure(['--assembly', 'Shop.dll'], cwd)).toMatch(
      /Shop\.dll targets \.NET 99, and the host runs \.NET \d+/,
    );
  });

  test('names a target framework of another kind', async () => {
    const cwd = alone((text) => text.replace('.NETCoreApp,Version=v10.0', 'Silverlight,Version=v05.0'));
    renameSync(join(cwd, 'Shop.dll'), join(cwd, 'Old.dll'));
    expect(await failure(['--assembly', 'Old.dll'], cwd)).toMatch(
      /Old\.dll targets Silverlight.*which the host cannot run/,
    );
  });

  test("gives the compiler's errors for a project that does not build", async () => {
    const cwd = scratchDirectory();
    cpSync(join(fixtures, 'Prices'), cwd, { recursive: true });
    writeFileSync(join(cwd, 'Broken.cs'), 'public class Broken : Missing;');
    expect(await failure(['--project', '.'], cwd)).toMatch(
      /Prices\.csproj does not build:\n.*Broken\.cs\(1,23\): error CS0246/,
    );
  });
});

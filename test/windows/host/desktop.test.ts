import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Contract, locateHost, WINDOWS_DESKTOP } from '#client';
import { bindFixture, typeCheck } from '../../harness/index.js';
import { onWindows } from '../../harness/windows.js';

test("System.Printing, which is C++/CLI and comes with WPF, gives typings without the compiler's types", async () => {
  const contract = Contract.fromPartial({ library: { $case: 'dotnet', value: { frameworks: [WINDOWS_DESKTOP] } } });
  const host = (await locateHost(contract, onWindows)).argv.at(-1);
  const { directory, report } = await bindFixture('printing', { assembly: join(dirname(host), 'System.Printing.dll') });
  expect(report.skipped).toEqual([]);
  const typings = readFileSync(join(directory, 'index.d.ts'), 'utf8');
  expect(typings.match(/CrtImplementationDetails|\$ArrayType|namespace std\b/g)).toBeNull();
  const source = `import { launch } from 'BINDING';
    await using server = await (await launch()).System.Printing.LocalPrintServer.new();
    const name: string = await server.DefaultPrintQueue.FullName;`;
  expect(await typeCheck(directory, source)).toBe('');
}, 600_000);

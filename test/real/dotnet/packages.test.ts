import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { typeCheck, useClient } from '../../harness/index.js';
import { usePackage } from './use-package.js';

describe('Markdig', () => {
  const binding = usePackage('markdig', 'Markdig@1.6.0', 'Converts a Markdown string to HTML');

  test('makes a wrong argument a compile error', async () => {
    const call = (argument) =>
      `import { launch } from 'BINDING'; const html: string = await (await launch()).Markdig.Markdown.ToHtml(${argument});`;
    expect(await typeCheck(binding.directory, call("'# Hi'"))).toBe('');
    expect(await typeCheck(binding.directory, call('7'))).toContain('No overload matches this call');
  });

  describe('at work', () => {
    const md = useClient(() => binding);

    test('renders a heading', async () => {
      expect(await md.Markdig.Markdown.ToHtml('# Hi')).toBe('<h1>Hi</h1>\n');
    });

    test('builds a pipeline in one chain, and renders a table with it', async () => {
      const pipeline = await md.Markdig.MarkdownPipelineBuilder.new().UseAdvancedExtensions().Build();
      expect(await md.$stats()).toMatchObject({ handles: 1 });
      expect(await md.Markdig.Markdown.ToHtml('a|b\n-|-\n1|2', pipeline)).toContain('<td>2</td>');
    });

    test('walks the syntax tree with a generic extension method', async () => {
      const document = await md.Markdig.Markdown.Parse('# a\n\ntext\n\n### b');
      const levels = [];
      for await (const heading of await document.Descendants.$of(md.Markdig.Syntax.HeadingBlock)()) {
        levels.push(await heading.Level);
      }
      expect(levels).toEqual([1, 3]);
    });
  });
});

describe('NodaTime', () => {
  const binding = usePackage('nodatime', 'NodaTime@3.3.7', 'Represents an instant on the global timeline');

  describe('at work', () => {
    const noda = useClient(() => binding);

    test.each(['America/New_York', 'Asia/Kathmandu', 'Australia/Lord_Howe'])(
      'converts to %s as Intl does',
      async (timeZone) => {
        const date = new Date('2024-03-10T07:30:00Z');
        const zone = await noda.NodaTime.DateTimeZoneProviders.Tzdb.get_Item(timeZone);
        const local = noda.NodaTime.Instant.FromDateTimeOffset(date).InZone(zone);
        expect(await local.ToString('uuuu-MM-dd HH:mm:ss', null)).toBe(date.toLocaleString('sv-SE', { timeZone }));
      },
    );

    test('parses, and does calendar arithmetic with an operator', async () => {
      const { LocalDate, Period, Text } = noda.NodaTime;
      const start = await Text.LocalDatePattern.Iso.Parse('2024-01-31').Value;
      const end = await LocalDate.op_Addition(start, Period.FromMonths(1));
      expect(await end.$get('Month', 'Day', 'DayOfWeek')).toEqual({
        Month: 2,
        Day: 29,
        DayOfWeek: binding.NodaTime.IsoDayOfWeek.Thursday,
      });
    });

    test('rejects a time that the clocks skipped, with the type of the exception', async () => {
      const zone = noda.NodaTime.DateTimeZoneProviders.Tzdb.get_Item('Europe/London');
      await expect(noda.NodaTime.LocalDateTime.new(2024, 3, 31, 1, 30).InZoneStrictly(zone)).rejects.toMatchObject({
        code: 'library',
        type: 'NodaTime.SkippedTimeException',
      });
    });
  });
});

describe('MathNet.Numerics', () => {
  const binding = usePackage('mathnet', 'MathNet.Numerics@5.0.0', 'Solves a system of linear equations');

  describe('at work', () => {
    const math = useClient(() => binding);
    const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

    test('solves a linear system', async () => {
      const { Matrix, Vector } = math.MathNet.Numerics.LinearAlgebra;
      const a = Matrix.$of('double').Build.DenseOfArray([
        [3, 2, -1],
        [2, -2, 4],
        [-1, 0.5, -1],
      ]);
      const b = Vector.$of('double').Build.Dense([1, -2, 0]);
      expect([...(await a.Solve(b).ToArray())]).toEqual(closeTo([1, -2, -2]));
    });

    test('integrates a JavaScript function', async () => {
      expect(await math.MathNet.Numerics.Integrate.OnClosedInterval(Math.sin, 0, Math.PI)).toBeCloseTo(2, 7);
    });

    test('fits a line, and gives a tuple', async () => {
      expect(await math.MathNet.Numerics.Fit.Line([1, 2, 3], new Float64Array([5, 7, 9]))).toEqual(closeTo([3, 2]));
    });

    test('takes an array where an enumeration is expected', async () => {
      expect(await math.MathNet.Numerics.Statistics.Statistics.Median([9, 0.1, 0.3])).toBe(0.3);
    });
  });
});

describe('Microsoft.Data.Sqlite', () => {
  const binding = usePackage('sqlite', 'Microsoft.Data.Sqlite@10.0.16', 'Represents a connection to a SQLite database');

  describe('at work', () => {
    const sql = useClient(() => binding);
    const open = async () => {
      const connection = await sql.Microsoft.Data.Sqlite.SqliteConnection.new('Data Source=:memory:');
      await connection.OpenAsync();
      return connection;
    };
    const prepare = async (connection, CommandText) => {
      const command = await connection.CreateCommand();
      await command.$set({ CommandText });
      return command;
    };

    test('runs a query with parameters, through its native library', async () => {
      await using connection = await open();
      await using command = await prepare(
        connection,
        'CREATE TABLE t(a, b, c); INSERT INTO t VALUES ($a, $b, $c); SELECT * FROM t',
      );
      const row = ['Jürgen 😀', 2n ** 63n - 1n, new Uint8Array([0, 255])];
      for (const [index, name] of ['$a', '$b', '$c'].entries()) await command.Parameters.AddWithValue(name, row[index]);
      await using reader = await command.ExecuteReader();
      expect(await reader.Read()).toBe(true);
      expect([await reader.GetString(0), await reader.GetInt64(1), await reader.GetValue(2)]).toEqual(row);
      expect(await reader.Read()).toBe(false);
    });

    test('calls a JavaScript function from SQL', async () => {
      await using connection = await open();
      await connection.CreateFunction.$of('string', 'string')('shout', (text) => text.toUpperCase());
      await using command = await prepare(connection, "SELECT shout('hi')");
      expect(await command.ExecuteScalar()).toBe('HI');
    });

    test('rejects bad SQL with the exception of the library', async () => {
      await using connection = await open();
      await using command = await prepare(connection, 'SELECT * FROM nowhere');
      await expect(command.ExecuteScalarAsync()).rejects.toMatchObject({
        type: 'Microsoft.Data.Sqlite.SqliteException',
        message: expect.stringContaining('no such table: nowhere'),
      });
    });
  });
});

describe('SkiaSharp', () => {
  const packages = ['SkiaSharp@3.119.4', 'SkiaSharp.NativeAssets.Linux.NoDependencies@3.119.4'];
  const binding = usePackage('skia', packages, 'Encapsulates all of the state about drawing into a device');

  describe('at work', () => {
    const skia = useClient(() => binding);

    test('draws a picture, and gives it as the bytes of a PNG', async () => {
      const { SKColors, SKImageInfo, SKPaint, SKSurface } = skia.SkiaSharp;
      await using surface = await SKSurface.Create(SKImageInfo.new(4, 1));
      await using paint = await SKPaint.new();
      await paint.$set({ Color: await SKColors.Red });
      await surface.Canvas.Clear(SKColors.Blue);
      await surface.Canvas.DrawRect(0, 0, 2, 1, paint);
      await using data = await surface.Snapshot().Encode(binding.SkiaSharp.SKEncodedImageFormat.Png, 100);

      const png = Buffer.from(await data.ToArray());
      expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(['PNG', 4, 1]);
      // No filter changes the first pixel of a picture.
      expect([...inflateSync(png.subarray(png.indexOf('IDAT') + 4)).subarray(1, 5)]).toEqual([255, 0, 0, 255]);
      await using decoded = await skia.SkiaSharp.SKBitmap.Decode(png);
      expect(await decoded.GetPixel(3, 0).ToString()).toBe('#ff0000ff');
    });
  });
});

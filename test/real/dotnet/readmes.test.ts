// The first examples of further packages' manuals, written as someone would who had only those to go by.
import { beforeAll, describe, expect, test } from 'vitest';
import { bindFixture, useClient } from '../../harness/index.js';

let binding: object;
beforeAll(async () => {
  const nuget = [
    'Newtonsoft.Json@13.0.4',
    'Scriban@7.6.1',
    'HtmlAgilityPack@1.13.1',
    'Polly.Core@8.9.1',
    'ClosedXML@0.105.1',
  ];
  binding = await bindFixture('several', { nuget });
});
const lib = useClient(() => binding);

describe('Newtonsoft.Json', () => {
  test('serializes a plain object, with settings as a literal', async () => {
    const { Formatting } = binding.Newtonsoft.Json;
    const product = { Name: 'Apple', Sizes: ['Small', 'Large'], Price: 3.99 };
    const json = await lib.Newtonsoft.Json.JsonConvert.SerializeObject(product, { Formatting: Formatting.Indented });
    expect(json.replaceAll('\r', '')).toBe(JSON.stringify(product, undefined, 2));
  });

  test('queries and changes a document', async () => {
    const document = await lib.Newtonsoft.Json.Linq.JObject.Parse('{"a":{"b":[1,2]}}');
    expect(await document.SelectToken('a.b[1]').ToObject.$of('int')()).toBe(2);
    await document.set_Item('c', 0.1);
    expect(JSON.parse(await document.ToString())).toEqual({ a: { b: [1, 2] }, c: 0.1 });
  });
});

test('Scriban renders a template with a model', async () => {
  const template = await lib.Scriban.Template.Parse('Hello {{ name }}!');
  expect(await template.Render(new Map([['name', 'World']]))).toBe('Hello World!');
});

test('HtmlAgilityPack selects nodes', async () => {
  const document = await lib.HtmlAgilityPack.HtmlDocument.new();
  await document.LoadHtml('<a href="/one">1</a><p><a href="/two">2</a>');
  const links = [];
  for await (const node of await document.DocumentNode.SelectNodes('//a'))
    links.push(await node.GetAttributeValue('href', ''));
  expect(links).toEqual(['/one', '/two']);
});

test('Polly retries a JavaScript function until its result is good, with options as a literal', async () => {
  const builder = lib.Polly.ResiliencePipelineBuilder$1.$of('int').new();
  const ShouldHandle = async (attempt) => (await attempt.Outcome.Result) < 3;
  const pipeline = await builder.AddRetry({ MaxRetryAttempts: 5, Delay: 1, ShouldHandle }).Build();
  let attempts = 0;
  expect(await pipeline.ExecuteAsync.$of('int')(async () => ++attempts)).toBe(3);
});

test('ClosedXML computes a formula, and reads back the workbook that it saved', async () => {
  const { XLWorkbook } = lib.ClosedXML.Excel;
  await using workbook = await XLWorkbook.new();
  const sheet = await workbook.Worksheets.Add('Sample');
  await sheet.Cell('A1').$set({ Value: 20.5 });
  await sheet.Cell('A2').$set({ FormulaA1: 'A1*2' });
  await using saved = await lib.System.IO.MemoryStream.new();
  await workbook.SaveAs(saved);

  await using again = await XLWorkbook.new(await saved.ToArray());
  expect(await again.Worksheet('Sample').Cell('A2').GetValue.$of('double')()).toBe(41);
});

import { beforeAll, expect, test } from 'vitest';
import { bindFixture, useClient } from '../../harness/index.js';

let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  binding = await bindFixture('expat', {
    headers: ['expat.h'],
    library: 'expat',
    handles: { XML_Parser: { release: 'XML_ParserFree' } },
    events: {
      start: { subscribe: 'XML_SetStartElementHandler', params: { handler: { params: { atts: 'terminated' } } } },
      end: { subscribe: 'XML_SetEndElementHandler' },
      text: { subscribe: 'XML_SetCharacterDataHandler' },
    },
  });
});
const expat = useClient(() => binding);

async function drain(subscription) {
  await subscription.close();
  const items = [];
  for await (const item of subscription) items.push(item);
  return items;
}

test('the element handlers are event streams', async () => {
  await using parser = await expat.XML_ParserCreate(null);
  const [starts, ends, texts] = await Promise.all(
    [parser.start, parser.end, parser.text].map((event) => event.subscribe()),
  );
  expect(await expat.XML_Parse(parser, '<fleet><boat hulls="2">Jürgen</bo', 0)).toBe(binding.XML_STATUS_OK);
  expect(await expat.XML_Parse(parser, Buffer.from('at></fleet>'), 1)).toBe(binding.XML_STATUS_OK);
  expect(await drain(starts)).toEqual([
    ['fleet', []],
    ['boat', ['hulls', '2']],
  ]);
  expect(await drain(ends)).toEqual([['boat'], ['fleet']]);
  expect(await drain(texts)).toEqual([['Jürgen']]);
});

test('a blocking handler can stop the parser', async () => {
  await using parser = await expat.XML_ParserCreate(null);
  await using _ = await parser.start.on((name) => name === 'stop' && expat.XML_StopParser(parser, 0));
  expect(await expat.XML_Parse(parser, '<a><stop/><b/></a>', 1)).toBe(binding.XML_STATUS_ERROR);
  expect(await expat.XML_GetErrorCode(parser)).toBe(binding.XML_Error.XML_ERROR_ABORTED);
});

test('a struct comes back by value', async () => {
  const { XML_MAJOR_VERSION: major, XML_MINOR_VERSION: minor, XML_MICRO_VERSION: micro } = binding;
  expect(await expat.XML_ExpatVersionInfo()).toEqual({ major, minor, micro });
});

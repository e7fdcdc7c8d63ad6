import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { useLibrary } from './use-library.js';

const client = useLibrary('tinyxml2', { headers: ['tinyxml2.h'], library: 'tinyxml2' }, /tinyxml2\.h$/);

test('a document is parsed, edited and printed', async () => {
  const { XMLDocument, XMLPrinter, XML_SUCCESS } = client.tinyxml2;
  await using doc = await XMLDocument.new();
  expect(await doc.Parse('<a n="7"><old/></a>')).toBe(XML_SUCCESS);
  const root = await doc.RootElement();
  const n = ref();
  expect([await root.IntAttribute('n'), await root.QueryIntAttribute('n', n), n.value]).toEqual([7, XML_SUCCESS, 7]);

  const added = await doc.NewElement('b');
  await added.SetAttribute('name', 'Jürgen');
  await added.SetAttribute('ratio', 0.5);
  await added.SetText(true);
  expect(await root.InsertEndChild(added)).toBe(added);
  await root.DeleteChild(root.FirstChildElement('old'));
  await using printer = await XMLPrinter.new(null, true);
  await doc.Print(printer);
  expect(await printer.CStr()).toBe('<a n="7"><b name="Jürgen" ratio="0.5">true</b></a>');
});

test('a visitor written in TypeScript walks it', async () => {
  await using doc = await client.tinyxml2.XMLDocument.new();
  await doc.Parse('<a><b id="1">text</b><skipped><c/></skipped></a>');
  const seen = [];
  await doc.Accept({
    async 'VisitEnter(const XMLElement&, const XMLAttribute*)'(element, attribute) {
      const name = await element.Name();
      seen.push(attribute ? `${name} ${await attribute.Name()}` : name);
      return name !== 'skipped';
    },
    async Visit(node) {
      seen.push(await node.Value());
      return true;
    },
  });
  expect(seen).toEqual(['a', 'b id', 'text', 'skipped']);
});

test('a long row of siblings is walked, and all end with their document', async () => {
  const doc = await client.tinyxml2.XMLDocument.new();
  await doc.Parse(`<a>${'<b/>'.repeat(5000)}</a>`);
  const nodes = [];
  for (let node = await doc.RootElement().FirstChild(); node; node = await node.NextSibling()) nodes.push(node);
  expect([nodes.length, await nodes.at(-1).Name()]).toEqual([5000, 'b']);
  await doc.$dispose();
  await expect(nodes.at(-1).Name()).rejects.toMatchObject({ code: 'disposed' });
});

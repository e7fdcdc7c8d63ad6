import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { collectGarbage } from '../../harness/index.js';
import { useLibrary } from './use-library.js';

const client = useLibrary('pugixml', { headers: ['pugixml.hpp'], library: 'pugixml' }, /pugixml\.hpp$/);

test('nodes that are passed by value are iterated, queried, edited and written to a stream', async () => {
  await using doc = await client.pugi.xml_document.new();
  expect(await doc.load_string('<shop><item price="2"/><item price="3"/></shop>')).toMatchObject({ status: 0 });
  const prices = [];
  for await (const item of await doc.child('shop').children('item'))
    prices.push(await item.attribute('price').as_int());
  expect(prices).toEqual([2, 3]);
  expect(await client.pugi.xpath_query.new('sum(//@price)').evaluate_number(doc)).toBe(5);
  await doc.select_node('//item[2]').node().append_attribute('sold').set_value(true);
  const written = ref();
  await doc.child('shop').last_child().print(written);
  expect(written.value).toBe('<item price="3" sold="true" />\n');
});

test('a node keeps its document alive', async () => {
  const node = await (async () => {
    const doc = await client.pugi.xml_document.new();
    await doc.load_string('<a><b/></a>');
    return doc.first_child().first_child();
  })();
  await collectGarbage();
  expect(await node.name()).toBe('b');
});

test("the library's own exception rejects", async () => {
  await expect(client.pugi.xpath_query.new('//[')).rejects.toMatchObject({
    code: 'library',
    type: 'pugi::xpath_exception',
  });
});

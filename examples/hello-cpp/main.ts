// Uses the system's tinyxml2, a C++ library, with no hints. Run `npx outrigger bind` here, then `npx tsx main.ts`.
import { launch } from './bindings/xml/index.js';

await using xml = await launch();
const { XMLDocument, XMLPrinter } = xml.tinyxml2;

await using doc = await XMLDocument.new();
await doc.Parse('<crew seats="6"><paddler>Kai</paddler></crew>');
console.log(`The canoe has ${await doc.RootElement().IntAttribute('seats')} seats`);

// The new element is borrowed from the document, and ends with it.
await doc.RootElement().InsertNewChildElement('paddler').SetText('Leilani');

// A plain object implements XMLVisitor. The methods that it leaves out keep their C++ bodies.
await doc.Accept({
  async Visit(node) {
    console.log(`On board: ${await node.Value()}`);
    return true;
  },
});

await using printer = await XMLPrinter.new(null, true);
await doc.Print(printer);
console.log(await printer.CStr());

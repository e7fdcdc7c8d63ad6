// Uses the Markdig package from NuGet. Run `npx outrigger bind` here, then `npx tsx main.ts`.
import { launch } from './bindings/md/index.js';

await using md = await launch();
const { Markdown, MarkdownPipelineBuilder, Syntax } = md.Markdig;
const text = '# Prices\n\n~~Ten~~ nine euros.\n\n## Small print\n\nWhile stocks last.';

// Calls chain as they do in C#, extension methods included.
const pipeline = await MarkdownPipelineBuilder.new().UseAdvancedExtensions().Build();
console.log(await Markdown.ToHtml(text, pipeline));

// In C#: foreach (var heading in document.Descendants<HeadingBlock>())
const document = await Markdown.Parse(text, pipeline);
for await (const heading of await document.Descendants.$of(Syntax.HeadingBlock)()) {
  const { Level, Line } = await heading.$get('Level', 'Line');
  console.log(`A heading of level ${Level} is on line ${Line + 1}`);
}

import { belongsWith, contenderNames, type Host, hosts } from '../definitions/contenders.js';
import { isRate, type Row, steadyRows } from '../definitions/rows.js';
import type { Samples } from '../measure/samples.js';
import { median } from '../statistics/median.js';
import { rowLabel, titleOf } from './labels.js';
import { logScale } from './log-scale.js';
import { figure } from './markdown.js';

const WIDTH = 760;
const MARGIN = 16;
const LINE = 19;
const PLOT = { left: 160, right: 550 };

/** The right edge of each host's column of figures. */
const COLUMNS: Record<Host, number> = { native: 650, dotnet: WIDTH - MARGIN };

const panels: Row[] = [steadyRows.call, steadyRows['in-flight'], steadyRows.upload, steadyRows.download];

// The chart brings its own background, so it can be read on a page whose theme is not the system's.
const STYLE = `
svg { font: 12px system-ui, sans-serif }
text { fill: #1f2328 }
.background { fill: #ffffff }
.grid { stroke: #d1d9e0 }
.strong { font-weight: 600 }
.native { fill: #0969da }
.dotnet { fill: none; stroke: #bc4c00; stroke-width: 2 }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 }
  .background { fill: #0d1117 }
  .grid { stroke: #3d444d }
  .native { fill: #4493f8 }
  .dotnet { stroke: #f0883e }
}
`;

/** One contender's medians in one row. */
interface Line {
  readonly title: string;
  readonly isOurs: boolean;
  readonly points: readonly { readonly host: Host; readonly value: number }[];
}

/** An SVG dot plot of the main rows, on logarithmic scales. It leaves out what the run did not measure. */
export function drawChart(results: ReadonlyMap<Host, Samples>): string {
  const shapes = [...results.keys()].flatMap((host) => [
    dot(host, COLUMNS[host] - 6 * hosts[host].length - 8, LINE),
    text(COLUMNS[host], LINE, hosts[host], 'end'),
  ]);
  let top = 2 * LINE;
  for (const row of panels) {
    const lines = linesOf(row, results);
    if (lines.length === 0) continue;
    shapes.push(...drawPanel(row, lines, top));
    top += (lines.length + 2.5) * LINE;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top}" viewBox="0 0 ${WIDTH} ${top}" role="img">`,
    '<title>Outrigger beside other ways to call a library</title>',
    `<style>${STYLE}</style>`,
    `<rect class="background" width="${WIDTH}" height="${top}" rx="6"/>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

function linesOf(row: Row, results: ReadonlyMap<Host, Samples>): Line[] {
  const lines = contenderNames.map((name) => ({
    title: titleOf(name),
    isOurs: name.startsWith('outrigger'),
    points: [...results]
      .filter(([host]) => belongsWith(name, host))
      .map(([host, samples]) => ({ host, value: median(samples.of(row, name)) }))
      .filter(({ value }) => value > 0),
  }));
  return lines.filter(({ points }) => points.length > 0);
}

function drawPanel(row: Row, lines: readonly Line[], top: number): string[] {
  const values = lines.flatMap(({ points }) => points.map(({ value }) => value));
  const scale = logScale(values, PLOT.left, PLOT.right);
  const bottom = top + (lines.length + 0.5) * LINE;
  const heading = `${rowLabel(row)}: ${isRate(row) ? 'more' : 'less'} is better`;
  const shapes = [text(MARGIN, top, heading, 'start', true)];
  for (const tick of scale.ticks) {
    const x = scale.position(tick);
    shapes.push(`<path class="grid" d="M${x} ${top + LINE / 2}V${bottom}"/>`);
    shapes.push(text(x, bottom + LINE / 2, figure(tick), 'middle'));
  }
  for (const [index, { title, isOurs, points }] of lines.entries()) {
    const y = top + (index + 1) * LINE;
    shapes.push(text(MARGIN, y, title, 'start', isOurs));
    for (const { host, value } of points) {
      shapes.push(dot(host, scale.position(value), y), text(COLUMNS[host], y, figure(value), 'end', isOurs));
    }
  }
  return shapes;
}

/** A disc for one host and a ring for the other, so that both show when they fall together. */
function dot(host: Host, x: number, y: number): string {
  return `<circle class="${host}" cx="${x}" cy="${y}" r="${host === 'native' ? 4 : 6}"/>`;
}

/** `y` is the middle of the line. */
function text(x: number, y: number, content: string, anchor: 'start' | 'middle' | 'end', strong = false): string {
  return `<text x="${x}" y="${y + 4}" text-anchor="${anchor}"${strong ? ' class="strong"' : ''}>${content}</text>`;
}

const digits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

export function figure(value: number): string {
  return digits.format(value);
}

/** Gives nothing if there are no rows. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return '';
  const line = (cells: readonly string[]): string => `|${cells.map((cell) => (cell ? ` ${cell} |` : ' |')).join('')}`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

/** A Markdown table, padded to read well in a terminal too. The first column is text, the others figures. */
export function markdownTable(header: string[], rows: string[][]): string {
  const widths = header.map((name, j) => Math.max(3, name.length, ...rows.map((row) => row[j].length)));
  const rule = widths.map((width, j) => (j === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, j) => (j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]))).join(' | ')} |`;
  return [header, rule, ...rows].map(line).join('\n');
}

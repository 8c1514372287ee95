// Plots as standalone SVG files.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

export function writePlot(file: string, options: Plot.PlotOptions): void {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({
    document,
    width: 720,
    height: 300,
    marginLeft: 56,
    marginTop: 30,
    marginBottom: 42,
    ...options,
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('style', 'background: white; color: #222; font-size: 12px');
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${svg.outerHTML}\n`);
}

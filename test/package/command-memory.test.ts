import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { node, ROOT } from '../support/process.js';

const CLI = join(ROOT, 'dist/cli.js');
const folder = mkdtempSync(join(tmpdir(), 'cone-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('the command fits ten rows of a million numbers in less than 500 MB', () => {
  const line = (label, cell) => `${label},${Array.from({ length: 1e6 }, (_, j) => cell(j)).join()}\n`;
  const labels = [...'abcdefghij'];
  const rows = labels.map((label, i) => line(label, (j) => `0.${100_000 + ((j * 7919 + i) % 900_000)}`));
  writeFileSync(join(folder, 'wide.csv'), line('gene', (j) => `sample${j}`) + rows.join(''));
  writeFileSync(join(folder, 'ten.csv'), labels.map((label, i) => `${label},1,${i}\n`).join(''));
  writeFileSync(join(folder, 'peak.cjs'), "process.on('exit', () => console.log(process.resourceUsage().maxRSS));");
  const { status, stdout } = node(['-r', './peak.cjs', CLI, 'nnls', 'ten.csv', 'wide.csv', '-o', 'wide.out'], folder);
  expect(status).toBe(0);
  expect(1024 * Number(stdout)).toBeLessThan(500e6);
});

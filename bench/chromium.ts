// The cases of portable.ts, bundled once and run in a new Node process and in a tab of headless Chromium.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright';
import { launchOptions } from '../test/support/chromium.js';
import { output } from '../test/support/process.js';
import { duration, printTable, progress } from './timing.js';

type Times = Record<string, number>;

export async function benchChromium(): Promise<void> {
  progress('Chromium');
  const browser = await chromium.launch(launchOptions()).catch(() => undefined);
  if (!browser) return console.log('Chromium is absent.\n');
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  try {
    const path = join(folder, 'portable.js');
    buildSync({
      entryPoints: [fileURLToPath(new URL('portable.ts', import.meta.url))],
      bundle: true,
      globalName: 'portable',
      outfile: path,
    });
    const page = await browser.newPage();
    await page.addScriptTag({ path });
    const inTab = await page.evaluate<Times>('portable.measure()');
    await browser.close();
    const inNode = JSON.parse(
      output(`
        import { readFileSync } from 'node:fs';
        import { runInThisContext } from 'node:vm';
        runInThisContext(readFileSync(${JSON.stringify(path)}, 'utf8'));
        console.log(JSON.stringify(portable.measure()));`),
    ) as Times;
    const rows = Object.keys(inNode).map((name) => [name, duration(inNode[name]), duration(inTab[name])]);
    printTable(`Node beside Chromium ${browser.version()}.`, ['case', 'Node', 'Chromium'], rows);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}

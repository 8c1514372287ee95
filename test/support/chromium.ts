import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** For Playwright: the browser that CHROMIUM_PATH names, else one on PATH, else Playwright's own. */
export function launchOptions(): { executablePath: string | undefined; args: string[] } {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return {
    executablePath: process.env.CHROMIUM_PATH ?? onPath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  };
}

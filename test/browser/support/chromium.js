import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!found) throw new Error('Chromium was not found. Install it, or set CHROMIUM_PATH to its executable.');
  return found;
}

/** Playwright's launch options for the system's Chromium. */
export function chromiumOptions() {
  return { executablePath: process.env.CHROMIUM_PATH ?? findChromium(), args: ['--disable-quic'] };
}

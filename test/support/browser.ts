import { chromium, type Browser } from 'playwright-core';
import { isProgram, onPath } from '../../scripts/lib/paths';
import { skipWithout } from './skip';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome'];
const USUAL_PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  `${process.env.ProgramFiles}\\Google\\Chrome\\Application\\chrome.exe`,
];

// The tests need nothing but loopback.
const FLAGS = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const CHROMIUM_NEEDED = 'Chromium (install it, or name it in SPISEQ_CHROMIUM)';

export function findChromium(): string | undefined {
  return process.env.SPISEQ_CHROMIUM || (onPath(...NAMES) ?? USUAL_PLACES.find(isProgram));
}

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(`This needs ${CHROMIUM_NEEDED}.`);
  return chromium.launch({ executablePath, args: FLAGS });
}

/** For mocha: `before(needsChromium)`. */
export function needsChromium(this: { skip(): void }): void {
  if (!findChromium()) skipWithout(this, CHROMIUM_NEEDED);
}

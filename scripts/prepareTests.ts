// Runs before mocha in `npm test`, and installs code-server if this machine can use it. It never
// fails: without code-server the editor tests are skipped, and the end of the run says so.
import { findChromium } from '../test/support/browser';
import { installCodeServer } from './lib/codeServerInstall';
import { script } from './lib/script';

script(() => {
  // The tests show code-server in Chromium, so it is of no use without that.
  if (!findChromium()) return;
  try {
    installCodeServer();
  } catch (error) {
    console.error(`The editor tests will be skipped. ${(error as Error).message}`);
  }
});

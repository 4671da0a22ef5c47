// npm run package, after the build
import { statSync } from 'node:fs';
import { script } from './lib/script';
import { VSIX, writeVsix } from './lib/vsix';

script(() => {
  writeVsix(VSIX);
  console.log(`Wrote ${VSIX} (${Math.round(statSync(VSIX).size / 1024)} KiB).`);
});

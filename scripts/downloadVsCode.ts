// npm run vscode:download [-- VERSION]: the only script that downloads VS Code.
import {
  downloadAndUnzipVSCode,
  resolveCliPathFromVSCodeExecutablePath,
} from '@vscode/test-electron';
import { DOWNLOAD_RECORD } from './lib/desktop';
import { inCache, writeAtomically } from './lib/paths';
import { script } from './lib/script';

script(async ([version = 'stable']) => {
  const application = await downloadAndUnzipVSCode({ version, cachePath: inCache('vscode') });
  writeAtomically(DOWNLOAD_RECORD, resolveCliPathFromVSCodeExecutablePath(application));
  console.log('`npm start` and `npm test` use this VS Code when no other is installed.');
});

// npm start, after packaging: runs an example, and opens the examples in an editor.
import { whyNoCodeServer } from './lib/codeServerInstall';
import { findCodeCommand } from './lib/desktop';
import { inProject, ROOT, TOUR } from './lib/paths';
import { run, script } from './lib/script';
import { serveExamples } from './lib/serveExamples';

const NO_VS_CODE = `
No VS Code was found, so the examples were not opened. You can:
  npm run editor                          use them in a browser, with the extension loaded
  code --install-extension spiseq.vsix    install the extension in a VS Code elsewhere`;

function openExamples(code: string): void {
  const args = [`--extensionDevelopmentPath=${ROOT}`, inProject('examples'), inProject(TOUR)];
  console.log('\nOpening the examples in VS Code. Press F5 there to debug one.');
  // On Windows `code` is a batch file, which only a shell can run.
  if (process.platform !== 'win32') run(code, args);
  else run([code, ...args].map((word) => `"${word}"`).join(' '), [], { shell: true });
}

script(async () => {
  console.log(`\n$ spiseq run ${TOUR}`);
  run(process.execPath, [inProject('dist', 'cli.js'), 'run', TOUR], { cwd: ROOT });
  const code = findCodeCommand();
  if (code) return openExamples(code);
  // A server runs until it is interrupted, which only a person at a terminal can do.
  if (!process.stdin.isTTY || !process.stdout.isTTY) return console.log(NO_VS_CODE);
  const obstacle = whyNoCodeServer();
  if (obstacle) return console.log(`${NO_VS_CODE}\n${obstacle}`);
  console.log('\nNo VS Code was found, so the editor will be served to your browser.');
  await serveExamples();
});

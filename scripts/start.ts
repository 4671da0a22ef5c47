// npm start, after packaging: runs an example, and opens the examples in VS Code.
import { findCodeCommand } from './lib/desktop';
import { inProject, ROOT, TOUR } from './lib/paths';
import { run, script } from './lib/script';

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

script(() => {
  console.log(`\n$ spiseq run ${TOUR}`);
  run(process.execPath, [inProject('dist', 'cli.js'), 'run', TOUR], { cwd: ROOT });
  const code = findCodeCommand();
  if (code) openExamples(code);
  else console.log(NO_VS_CODE);
});

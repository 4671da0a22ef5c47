// code-server is VS Code's workbench and extension host, served to a browser. Its own install
// script downloads binaries; these steps need only the npm registry and a C++ compiler.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inCache, onPath } from './paths';
import { run } from './script';

const VERSION = '4.100.3';
const HOME = inCache(`code-server-${VERSION}`);
const PACKAGE = join(HOME, 'node_modules', 'code-server');
/** Written last, so that an interrupted install is not taken for a whole one. */
const FINISHED = join(HOME, 'installed');

export const CODE_SERVER_ENTRY = join(PACKAGE, 'out', 'node', 'entry.js');

export function hasCodeServer(): boolean {
  return existsSync(FINISHED);
}

function npm(cwd: string, ...args: string[]): void {
  // `npm run` points npm at this project, which these folders are no part of.
  run('npm', [...args, '--prefix', cwd, '--loglevel=error'], {
    cwd,
    env: { ...process.env, npm_config_build_from_source: 'true' },
  });
}

function install(folder: string, ...packages: string[]): void {
  npm(folder, 'install', '--ignore-scripts', '--no-audit', '--no-fund', '--omit=dev', ...packages);
}

function required(program: string, debianPackage = program): string {
  const file = onPath(program);
  if (file) return file;
  throw new Error(
    `code-server needs ${program}, which is not on the PATH. On Debian or Ubuntu: sudo apt install ${debianPackage}`,
  );
}

export function installCodeServer(): void {
  if (hasCodeServer()) return;
  if (process.platform === 'win32') {
    throw new Error('code-server does not run on Windows. Install VS Code, and use `npm start`.');
  }
  const ripgrep = required('rg', 'ripgrep');
  for (const tool of ['python3', 'make', 'g++']) required(tool);

  console.log(`Installing code-server ${VERSION} in ${HOME}. This takes a few minutes, once.`);
  rmSync(HOME, { recursive: true, force: true });
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{ "private": true }');
  install(HOME, '--save-exact', `code-server@${VERSION}`);
  npm(HOME, 'rebuild', 'argon2');

  const vscode = join(PACKAGE, 'lib', 'vscode');
  const modules = join(vscode, 'node_modules');
  install(vscode);
  install(join(vscode, 'extensions'));
  rmSync(`${modules}.asar`, { force: true });
  symlinkSync('node_modules', `${modules}.asar`);
  mkdirSync(join(modules, '@vscode', 'ripgrep', 'bin'), { recursive: true });
  symlinkSync(ripgrep, join(modules, '@vscode', 'ripgrep', 'bin', 'rg'));
  npm(join(modules, 'node-pty'), 'pkg', 'delete', 'scripts.postinstall', 'scripts.prepare');
  npm(vscode, 'rebuild', '@vscode/spdlog', 'native-watchdog', 'node-pty');
  writeFileSync(FINISHED, '');
}

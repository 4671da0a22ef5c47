// code-server is VS Code's workbench and extension host, served to a browser. Its own install
// script downloads binaries; these steps need only the npm registry and a C++ compiler.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inCache, onPath } from './paths';
import { run } from './script';

const VERSION = '4.100.3';
const RIPGREP_VERSION = '1.18.0';
const HOME = inCache(`code-server-${VERSION}`);
const PACKAGE = join(HOME, 'node_modules', 'code-server');
/** Written last, so that an interrupted install is not taken for a whole one. */
const FINISHED = join(HOME, 'installed');

/** What compiles its native modules. Debian's packages have the same names. */
const BUILD_TOOLS = ['python3', 'make', 'g++'];

export const CODE_SERVER_ENTRY = join(PACKAGE, 'out', 'node', 'entry.js');

export function hasCodeServer(): boolean {
  return existsSync(FINISHED);
}

function npm(cwd: string, ...args: string[]): void {
  // Under `npm run`, npm would work on this project, so the folder is named with `--prefix`.
  run('npm', [...args, '--prefix', cwd, '--loglevel=error'], {
    cwd,
    env: { ...process.env, npm_config_build_from_source: 'true' },
  });
}

function install(folder: string, ...packages: string[]): void {
  npm(folder, 'install', '--ignore-scripts', '--no-audit', '--no-fund', '--omit=dev', ...packages);
}

/** Why code-server cannot be installed on this machine, if it is not there and cannot be. */
export function whyNoCodeServer(): string | undefined {
  if (hasCodeServer()) return undefined;
  if (process.platform === 'win32') {
    return 'code-server does not run on Windows. Install VS Code, and use `npm start`.';
  }
  const missing = BUILD_TOOLS.filter((tool) => !onPath(tool)).join(' ');
  if (!missing) return undefined;
  return `Installing code-server needs tools that are not on the PATH. On Debian or Ubuntu: sudo apt install ${missing}`;
}

/** The editor searches for files with it. Returns the program's path. */
function installRipgrep(): string {
  const name = `@vscode/ripgrep-${process.platform}-${process.arch}`;
  install(HOME, '--save-exact', `${name}@${RIPGREP_VERSION}`);
  return join(HOME, 'node_modules', name, 'bin', 'rg');
}

export function installCodeServer(): void {
  if (hasCodeServer()) return;
  const obstacle = whyNoCodeServer();
  if (obstacle) throw new Error(obstacle);

  console.log(`Installing code-server ${VERSION} in ${HOME}. This takes a few minutes, once.`);
  rmSync(HOME, { recursive: true, force: true });
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{ "private": true }');
  install(HOME, '--save-exact', `code-server@${VERSION}`);
  npm(HOME, 'rebuild', 'argon2');
  const ripgrep = onPath('rg') ?? installRipgrep();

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

// Finds a desktop VS Code. Nothing here downloads one.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { inCache, isProgram, onPath } from './paths';

/** Holds the path of the `code` command that `npm run vscode:download` fetched. */
export const DOWNLOAD_RECORD = inCache('vscode', 'command');

const NAMES = ['code', 'code-insiders', 'codium'];

const USUAL_PLACES = [
  '/snap/code/current/usr/share/code/bin/code',
  '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code',
  `${process.env.LOCALAPPDATA}\\Programs\\Microsoft VS Code\\bin\\code.cmd`,
  `${process.env.ProgramFiles}\\Microsoft VS Code\\bin\\code.cmd`,
];

function commands(): string[] {
  const downloaded = existsSync(DOWNLOAD_RECORD) ? readFileSync(DOWNLOAD_RECORD, 'utf8') : '';
  const onThePath = NAMES.flatMap((name) => onPath(name) ?? []);
  return [...onThePath, ...USUAL_PLACES, downloaded].filter(isProgram);
}

/** Where the application may be, relative to the folder of its `code` command. */
function applicationPlaces(): string[] {
  switch (process.platform) {
    case 'win32':
      return ['../Code.exe', '../Code - Insiders.exe', '../VSCodium.exe'];
    case 'darwin':
      return ['Code', 'Electron', 'VSCodium'].map((name) => `../../../MacOS/${name}`);
    default:
      return process.env.DISPLAY || process.env.WAYLAND_DISPLAY ? NAMES.map((n) => `../${n}`) : [];
  }
}

/** The `code` command, which opens a window and returns. */
export function findCodeCommand(): string | undefined {
  return commands()[0];
}

/** The application's executable, which the tests start. There is none without a display. */
export function findDesktopVsCode(): string | undefined {
  return commands()
    .flatMap((code) => applicationPlaces().map((place) => resolve(realpathSync(code), '..', place)))
    .find(isProgram);
}

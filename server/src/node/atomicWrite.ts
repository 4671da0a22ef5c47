import fs from 'node:fs';
import path from 'node:path';

/** A file that takes the place of another only once it is whole. */
export interface PendingFile {
  write(data: string | Uint8Array): void;
  commit(): void;
  /** Leaves the old file as it was. It does nothing after `commit`. */
  discard(): void;
}

/** Keeps the old file's mode, and writes through a symbolic link. Throws Node's own errors. */
export function openAtomically(file: string): PendingFile {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  // A rename would put a plain file in the place of a pipe or of /dev/stdout.
  if (old && !old.isFile()) return pending(fs.openSync(file, 'w'));
  // A rename would also succeed where the file is read-only.
  if (old) fs.accessSync(file, fs.constants.W_OK);
  const target = followLinks(file);
  const temporary = path.join(path.dirname(target), `.spiseq-${crypto.randomUUID()}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx', old?.mode);
  const draft = pending(descriptor);
  return {
    ...draft,
    commit(): void {
      if (old) fs.fchmodSync(descriptor, old.mode);
      fs.fsyncSync(descriptor);
      draft.commit();
      fs.renameSync(temporary, target);
    },
    discard(): void {
      draft.discard();
      fs.rmSync(temporary, { force: true });
    },
  };
}

export function writeFileAtomically(file: string, data: string | Uint8Array): void {
  const draft = openAtomically(file);
  try {
    draft.write(data);
    draft.commit();
  } finally {
    draft.discard();
  }
}

function pending(descriptor: number): PendingFile {
  let open = true;
  const close = (): void => {
    if (open) fs.closeSync(descriptor);
    open = false;
  };
  return {
    write(data): void {
      fs.writeFileSync(descriptor, data);
    },
    commit: close,
    discard: close,
  };
}

/** Unlike `realpath`, this also follows a link to a file that does not exist yet. */
function followLinks(file: string): string {
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  return followLinks(path.resolve(fs.realpathSync(path.dirname(file)), fs.readlinkSync(file)));
}

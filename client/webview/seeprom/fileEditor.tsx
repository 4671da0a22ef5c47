// The page as the SEEPROM Editor, which shows an image file.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { counted } from '../../../server/src/hardware/notation';
import { IMAGE_FORMATS, type ImageWarning } from '../../../server/src/protocol/imageFormat';
import { base64Bytes } from '../../../server/src/protocol/panelsLog';
import type { ToWebview } from '../../src/panels/messages';
import type { ImageUpdate } from '../../src/panels/seepromMessages';
import { NoticeText, type PanelNotice, type Tell } from '../common/chrome';
import { Button, Choice, Icon } from '../common/controls';
import { post } from '../common/host';
import { focusGrid } from './grid';
import { useInspection } from './inspection';
import { Inspector } from './inspector';
import { MemoryView } from './memoryView';
import { fileMemory } from './shownMemory';
import { ChangeButtons, ViewButtons } from './toolbar';

interface OpenImage extends Omit<ImageUpdate, 'bytes' | 'savedBytes'> {
  bytes: Uint8Array;
  savedBytes: Uint8Array;
}

/** All that the editor's host has said. */
export type FileState = OpenImage | { type: 'imageError'; text: string };

export function nextFileState(
  state: FileState | undefined,
  message: ToWebview,
): FileState | undefined {
  if (message.type === 'imageError') return message;
  if (message.type === 'image') {
    return {
      ...message,
      bytes: base64Bytes(message.bytes),
      savedBytes: base64Bytes(message.savedBytes),
    };
  }
  if (message.type !== 'imagePatch' || state?.type !== 'image') return state;
  const bytes = state.bytes.slice();
  bytes.set(base64Bytes(message.bytes), message.offset);
  return { ...state, bytes };
}

interface Props<State> {
  state: State;
  notice: PanelNotice | undefined;
  tell: Tell;
}

export function FileEditor({ state, notice, tell }: Props<FileState>): VNode {
  if (state.type === 'image' && state.bytes.length > 0)
    return <Image {...{ state, notice, tell }} />;
  if (state.type === 'image') {
    return (
      <p class="welcome">This file holds no bytes. The editor never changes a file's length.</p>
    );
  }
  return (
    <div class="welcome">
      <Icon name="warning" />
      <h1>This file cannot be read as an image</h1>
      <p>{state.text}</p>
      <button class="primary" onClick={() => post({ type: 'openAsText' })}>
        Open as Text
      </button>{' '}
      <button class="primary" onClick={() => post({ type: 'readAs' })}>
        Choose a Format
      </button>
      <NoticeText notice={notice} />
    </div>
  );
}

function Image({ state, notice, tell }: Props<OpenImage>): VNode {
  const { name, format, warnings, isReadOnly, bytes, savedBytes } = state;
  const [engine, setEngine] = useState<number>();
  const inspection = useInspection({
    memory: fileMemory(bytes, savedBytes),
    label: `The bytes of ${name}`,
    engine,
    holdsImage: true,
    canEdit: !isReadOnly,
    edit: post,
    tell,
  });
  useEffect(() => {
    // The keyboard goes to the bytes, but only once VS Code has given it to this editor.
    const takeKeys = (): void => {
      if (document.hasFocus() && document.activeElement === document.body) focusGrid();
    };
    takeKeys();
    window.addEventListener('focus', takeKeys);
    return (): void => window.removeEventListener('focus', takeKeys);
  }, []);

  const shownEngine = inspection.contents.engine;
  return (
    <>
      <div class="bar">
        <span class="group">
          <ViewButtons inspection={inspection} />
        </span>
        <Choice
          label="The engine whose regions the image has"
          value={shownEngine ?? 0}
          options={[
            [0, 'No regions'],
            [2, 'Regions of engine 2'],
            [3, 'Regions of engine 3'],
          ]}
          onChange={setEngine}
        />
        <span class="group far">
          <ChangeButtons inspection={inspection} />
        </span>
      </div>
      <MemoryView inspection={inspection}>
        {warnings.length > 0 && <Warnings warnings={warnings} />}
      </MemoryView>
      <Inspector inspection={inspection} />
      <footer>
        <button
          class="link"
          title="Read the file in another format"
          onClick={() => post({ type: 'readAs' })}
        >
          {IMAGE_FORMATS[format]}
        </button>
        <span class="phase">
          {counted(bytes.length, 'byte')}
          {isReadOnly && ', read-only'}
        </span>
        <NoticeText notice={notice} />
      </footer>
    </>
  );
}

function Warnings({ warnings }: { warnings: readonly ImageWarning[] }): VNode {
  return (
    <div class="warnings" role="alert">
      {warnings.map(({ message, line, formats = [] }) => (
        <div class="bar">
          <span>
            <Icon name="warning" /> {line !== undefined && `Line ${line}: `}
            {message}
          </span>
          {formats.map((format) => {
            const text = `Read as ${IMAGE_FORMATS[format]}`;
            return (
              <Button label={text} text={text} onClick={() => post({ type: 'readAs', format })} />
            );
          })}
        </div>
      ))}
    </div>
  );
}

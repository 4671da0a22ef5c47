import type { VNode } from 'preact';
import type { ChipUpdate, ChipSpace } from '../../../server/src/protocol/panelsSeeprom';
import { Button, Choice } from '../common/controls';
import { post } from '../common/host';
import type { Inspection } from './inspection';

interface Props {
  inspection: Inspection;
  chips: ChipUpdate[];
  isLive: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

export function Toolbar({ inspection, chips, isLive, canUndo, canRedo }: Props): VNode {
  const { id, ecc, following, choose, showChange } = inspection;
  return (
    <div class="bar">
      <Choice
        label="Engine"
        value={id.engine}
        options={chips.map(({ engine }) => [engine, `Engine ${engine}`])}
        onChange={(engine) => choose({ engine })}
      />
      <Choice<ChipSpace>
        label="Memory"
        value={id.space}
        options={[
          ['array', 'Array'],
          ['security', 'Security register'],
        ]}
        onChange={(space) => choose({ space })}
      />
      <span class="group">
        <Button
          label="ECC view: 8 + 1 bytes a row"
          text="ECC"
          pressed={ecc}
          disabled={id.space !== 'array'}
          onClick={() => inspection.setEcc(!ecc)}
        />
        <Button
          label="Follow the device's address"
          text="Follow"
          pressed={following}
          onClick={() => inspection.setFollowing(!following)}
        />
      </span>
      <span class="group far">
        <Button
          label="Undo"
          icon="discard"
          disabled={!isLive || !canUndo}
          onClick={() => post({ type: 'undo' })}
        />
        <Button
          label="Redo"
          icon="redo"
          disabled={!isLive || !canRedo}
          onClick={() => post({ type: 'redo' })}
        />
        <Button label="Previous change (Shift+F7)" icon="arrow-up" onClick={() => showChange(-1)} />
        <Button label="Next change (F7)" icon="arrow-down" onClick={() => showChange(1)} />
        <Button
          label="Load an image"
          icon="folder-opened"
          disabled={!isLive || id.space !== 'array'}
          onClick={() => post({ type: 'loadImage', memory: id })}
        />
        <Button
          label="Save the image"
          icon="save"
          onClick={() => post({ type: 'saveImage', memory: id })}
        />
      </span>
    </div>
  );
}

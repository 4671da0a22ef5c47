// The buttons that the toolbars of the live panel and the file editor share.
import type { VNode } from 'preact';
import { counted } from '../../../server/src/hardware/notation';
import { Button } from '../common/controls';
import { post } from '../common/host';
import type { Inspection } from './inspection';

export function ViewButtons({ inspection }: { inspection: Inspection }): VNode {
  const { options, contents, holdsImage, setOptions } = inspection;
  const { length } = contents.problems;
  return (
    <>
      <Button
        label={`Outline of the contents${length > 0 ? `: ${counted(length, 'problem')}` : ''}`}
        icon={length > 0 ? 'error' : undefined}
        text="Outline"
        pressed={options.outline}
        disabled={!holdsImage}
        onClick={() => setOptions({ outline: !options.outline })}
      />
      <Button
        label="ECC view: 8 + 1 bytes a row"
        text="ECC"
        pressed={options.ecc}
        disabled={!holdsImage}
        onClick={() => setOptions({ ecc: !options.ecc })}
      />
    </>
  );
}

/** In a comparison, its own bar has the buttons that these keys belong to. */
export function ChangeButtons({ inspection }: { inspection: Inspection }): VNode {
  const { comparison, showChange } = inspection;
  const disabled = comparison !== undefined;
  return (
    <>
      <Button
        label="Previous change (Shift+F7)"
        icon="arrow-up"
        disabled={disabled}
        onClick={() => showChange(-1)}
      />
      <Button
        label="Next change (F7)"
        icon="arrow-down"
        disabled={disabled}
        onClick={() => showChange(1)}
      />
      <Button label="Compare with a file" icon="diff" onClick={() => post({ type: 'compare' })} />
    </>
  );
}

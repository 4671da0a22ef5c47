// Pacing, told as a handshake in four steps, with the step that the sequencer has reached marked.
import type { VNode } from 'preact';
import { segmentOf } from '../../../server/src/hardware/shift';
import { Prose } from '../common/text';
import type { ControllerModel } from './model';

interface Props {
  model: ControllerModel;
  isProgram: boolean;
}

export function PacingSteps({ model, isProgram }: Props): VNode | null {
  if (!model.opcodes.some((opcode) => segmentOf(opcode) === 'n2')) return null;
  const isOn = model.gates.length > 0;
  const reached = stepReached(model);
  const steps = [
    '`shift_n1` sends the command.',
    'The sequencer stops at the gate.',
    `The host writes a dummy word to TDR${isProgram ? ' (`pace`)' : ''}, which opens the gate.`,
    '`shift_n2` receives, and the host reads each word from RDR.',
  ];
  const switchOn = isProgram ? '`.n2 reload, force, tx, rx`' : 'N2 reload, bit 52 of `counter`,';
  return (
    <section class={isOn ? 'pacing' : 'pacing off'} aria-label="Pacing">
      <div class="heading">
        <h2>Pacing</h2>
        <span class="quiet clipped">{isOn ? 'on: N2 reload is set' : 'off'}</span>
      </div>
      <p>
        RDR holds one word, so data that comes before the host is ready can be lost.{' '}
        {isOn ? (
          'Pacing lets the host say when:'
        ) : (
          <Prose
            text={`For a read of several words, ${switchOn} makes \`shift_n2\` wait for the host's go-ahead.`}
          />
        )}
      </p>
      {isOn && (
        <ol>
          {steps.map((text, step) => (
            <li aria-current={step === reached && 'step'} class={step < reached ? 'done' : ''}>
              <span>
                <Prose text={text} />
              </span>
            </li>
          ))}
        </ol>
      )}
    </section>
  );
}

/** The step that happens next, counted from 0, or -1 while the sequencer is idle. */
function stepReached(model: ControllerModel): number {
  const { index, gates, snapshot } = model;
  if (model.isIdle) return -1;
  if (snapshot.activity === 'needs-pace') return 2;
  if (gates.includes(index) && snapshot.paceOwed) return 1;
  const hasPassedGate = gates.some((gate) => model.isGateOpen(gate));
  return hasPassedGate && !snapshot.paceOwed && segmentOf(model.opcode) !== 'n1' ? 3 : 0;
}

// The directives that describe the On-Chip Controller: `.occ`, and `.inject` with one of its faults.
import { DEFAULT_OCC, type OccSetup } from '../../hardware/occBoard';
import { parseSensorLabels, type SensorLabels } from '../../hardware/occLabels';
import { decodePollResponse } from '../../hardware/occPoll';
import { OCC_FAULTS, OccFormatError, type OccFaultKind } from '../../hardware/occProtocol';
import { OCC_CHOICES, OCC_INJECT_OPTIONS, OCC_OPTIONS } from '../boardDirectives';
import { DiagnosticError } from '../diagnostic';
import type { Files } from '../files';
import type { Directive, Option } from '../parse/syntax';
import { chosen } from '../suggest';
import { PATH } from './constraints';
import { reportingErrors, type Context } from './context';
import type { Evaluator } from './evaluator';
import { optionsOf, optionValue } from './options';
import { between, bytes, type Constraint } from './values';

const LONGEST_LABEL_FILE = 1 << 20;
const FAULT_COUNT = between('The count', 1, 1_000_000);

/** Gives the response's data. */
const POLL_RESPONSE: Constraint<Uint8Array> = {
  ...bytes('`poll`'),
  check(value) {
    try {
      return decodePollResponse(bytes('`poll`').check(value)).packet.data;
    } catch (error) {
      throw error instanceof OccFormatError
        ? new DiagnosticError('out-of-range', error.message)
        : error;
    }
  },
};

export function isOccFault({ choice }: Directive): boolean {
  return Object.hasOwn(OCC_FAULTS, choice!.text.toLowerCase());
}

export function readOccSetup(
  directives: readonly Directive[],
  evaluator: Evaluator,
  files: Files,
  context: Context,
): OccSetup {
  const { file, report } = context;
  const injects = directives.filter((one) => one.keyword.text === '.inject' && isOccFault(one));
  const faults = readFaults(injects, evaluator, context);
  const [directive, ...others] = directives.filter(({ keyword }) => keyword.text === '.occ');
  for (const other of others) {
    report('duplicate-name', file.place(other), 'A program has one `.occ`. Remove one.');
  }
  if (!directive) return { ...DEFAULT_OCC, faults };

  const generation = chosen(OCC_CHOICES, directive.choice!, 'a generation of OCC', context);
  const options = optionsOf(directive, OCC_OPTIONS, context);
  return {
    generation: generation ?? DEFAULT_OCC.generation,
    poll: optionValue(options.get('poll'), POLL_RESPONSE, evaluator, context),
    labels: readLabels(options.get('labels'), evaluator, files, context),
    faults,
  };
}

function readFaults(
  injects: readonly Directive[],
  evaluator: Evaluator,
  context: Context,
): OccSetup['faults'] {
  const faults: Partial<Record<OccFaultKind, number>> = {};
  for (const inject of injects) {
    const kind = chosen(OCC_FAULTS, inject.choice!, 'a fault', context)!;
    if (faults[kind]) {
      const message = `A program has one \`.inject ${kind}\`. Remove one, and raise the other's \`count\`.`;
      context.report('duplicate-name', context.file.place(inject), message);
    }
    const options = optionsOf(inject, OCC_INJECT_OPTIONS, context, `.inject ${kind}`);
    faults[kind] = optionValue(options.get('count'), FAULT_COUNT, evaluator, context) ?? 1;
  }
  return faults;
}

function readLabels(
  option: Option | undefined,
  evaluator: Evaluator,
  files: Files,
  context: Context,
): SensorLabels | undefined {
  const written = optionValue(option, PATH, evaluator, context);
  if (!written) return undefined;
  return reportingErrors(option!.value!, context, () => {
    const content = evaluator.readFile(written, context.file, (path) =>
      files.readBytes(path, LONGEST_LABEL_FILE),
    );
    const labels = parseSensorLabels(new TextDecoder().decode(content));
    if (!('line' in labels)) return labels;
    throw new DiagnosticError('syntax', `On line ${labels.line} of this file: ${labels.message}`);
  });
}

import { contentsOf, type ImageContents } from '../../formats/images/contents';
import { differencesByPart, differingRanges } from '../../formats/images/differences';
import { outlineOf } from '../../formats/images/outline';
import {
  contentsJson,
  contentsLines,
  differenceLines,
  differencesJson,
  type InspectedImage,
} from '../../formats/images/report';
import { LARGEST_IMAGE_BYTES, type ImageFormat } from '../../protocol/imageFormat';
import { readImageAndWarn } from '../imageFlags';
import { Status, UsageError } from '../status';
import { printJson, stdout } from '../terminal';

interface Flags {
  readonly json?: boolean;
  readonly ecc?: boolean;
  readonly engine?: number;
  readonly imageFormat?: ImageFormat;
  readonly against?: string;
  readonly againstFormat?: ImageFormat;
}

export function inspectCommand(file: string, flags: Flags): number {
  const { against, againstFormat } = flags;
  if (againstFormat && against === undefined) {
    throw new UsageError('--against-format says how to read --against. Give both.');
  }
  const image = inspected(file, flags.imageFormat, '--image-format', flags);
  const other =
    against === undefined
      ? undefined
      : inspected(against, againstFormat, '--against-format', flags);
  // An erased chip has no parts of its own, so those of the other image name its differences.
  const outline = image.outline.length > 0 || !other ? image.outline : other.outline;
  const differences =
    other && differencesByPart(differingRanges(image.bytes, other.bytes), outline);

  if (flags.json) {
    printJson({
      ...contentsJson(image),
      differences: differences ? differencesJson(differences) : null,
    });
  } else {
    const comparison = other && differences ? differenceLines(image, other, differences) : [];
    for (const line of [...contentsLines(image), ...comparison]) stdout.line(line);
  }
  return isDamaged(image.contents) ? Status.failed : Status.fine;
}

function inspected(
  name: string,
  given: ImageFormat | undefined,
  formatFlag: string,
  { engine, ecc }: Flags,
): InspectedImage {
  const { bytes, format, warnings } = readImageAndWarn(
    name,
    LARGEST_IMAGE_BYTES,
    given,
    formatFlag,
  );
  const contents = contentsOf(bytes, { engine, eccEverywhere: ecc });
  return { name, bytes, format, warnings, contents, outline: outlineOf(bytes, contents) };
}

function isDamaged({ problems, ecc }: ImageContents): boolean {
  return problems.length > 0 || (ecc !== undefined && ecc.uncorrectable.length > 0);
}

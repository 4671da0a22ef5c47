// The options `image` and `format` of a `.device`.
import { listed } from '../../hardware/notation';
import { IMAGE_FORMAT_NAMES, imageWarningText, type ImageFormat } from '../../protocol/imageFormat';
import { DiagnosticError } from '../diagnostic';
import type { Files } from '../files';
import type { Option } from '../parse/syntax';
import { PATH } from './constraints';
import { reportingErrors, type Context } from './context';
import type { Evaluator } from './evaluator';
import { optionValue } from './options';
import { bytes, type Constraint } from './values';

const utf8 = new TextDecoder();
const FORMAT_NAME = bytes('The format');

const IMAGE_FORMAT: Constraint<ImageFormat> = {
  ...FORMAT_NAME,
  check(value) {
    const written = utf8.decode(FORMAT_NAME.check(value)).toLowerCase();
    const format = IMAGE_FORMAT_NAMES.find((name) => name === written);
    if (format) return format;
    const names = listed(IMAGE_FORMAT_NAMES.map((name) => `"${name}"`));
    throw new DiagnosticError('out-of-range', `The format must be ${names}.`);
  },
};

/** Reads the file that the option `name` gives. A doubt about its format is reported as `image-format`. */
export function imageOption(
  options: ReadonlyMap<string, Option>,
  name: string,
  size: number,
  evaluator: Evaluator,
  files: Files,
  context: Context,
): { image: Uint8Array; imagePath: string } | undefined {
  const { file, report } = context;
  const [pathOption, formatOption] = [options.get(name), options.get('format')];
  if (formatOption && !pathOption) {
    const message = '`format` says how to read an image, so it needs `image = "file"` too.';
    report('wrong-arguments', file.place(formatOption), message);
  }
  const written = optionValue(pathOption, PATH, evaluator, context);
  const format = optionValue(formatOption, IMAGE_FORMAT, evaluator, context);
  if (!written || (formatOption && !format)) return undefined;
  const expression = pathOption!.value!;
  return reportingErrors(expression, context, () =>
    evaluator.readFile(written, file, (imagePath) => {
      const image = files.readImage(imagePath, size, format);
      for (const warning of image.warnings) {
        const text = imageWarningText(
          utf8.decode(written),
          warning,
          (name) => `\`format = "${name}"\``,
        );
        report('image-format', file.place(expression), text);
      }
      return { image: image.bytes, imagePath };
    }),
  );
}

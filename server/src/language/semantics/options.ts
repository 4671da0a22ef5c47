// The `name = value` lists of directives.
import type { Context } from './context';
import type { Evaluator } from './evaluator';
import { chosen } from '../suggest';
import type { Directive, Option } from '../parse/syntax';
import type { Constraint } from './values';
import type { WordTable } from '../vocabulary';

/** The directive's options by name. An unknown or repeated option is reported. */
export function optionsOf<Word extends string>(
  directive: Directive,
  table: WordTable<Word>,
  context: Context,
  owner = directive.keyword.text,
): Map<Word, Option> {
  const { file, report } = context;
  const options = new Map<Word, Option>();
  for (const option of directive.options) {
    if (Object.keys(table).length === 0) {
      report('wrong-arguments', file.place(option), `\`${owner}\` takes no options.`);
      continue;
    }
    const word = chosen(table, option.name, `an option of \`${owner}\``, context);
    if (word === undefined) continue;
    if (options.has(word))
      report('duplicate-name', file.place(option), `\`${word}\` is given twice.`);
    else options.set(word, option);
  }
  return options;
}

export function optionValue<T>(
  option: Option | undefined,
  constraint: Constraint<T>,
  evaluator: Evaluator,
  context: Context,
): T | undefined {
  if (!option) return undefined;
  if (option.value) return evaluator.take(option.value, constraint, context);
  const { text } = option.name;
  const message = `\`${text}\` needs a value: \`${text} = ...\`.`;
  context.report('wrong-arguments', context.file.place(option), message);
  return undefined;
}

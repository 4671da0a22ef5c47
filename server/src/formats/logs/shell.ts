// As much of the shell as it takes to find the commands in a script or a terminal session.
import { evaluateCExpression } from '../cExpression';
import { FormatError } from '../formatError';

export interface ShellCommand {
  /** With known variables and arithmetic put in. What is not known keeps its `$`. */
  readonly words: readonly string[];
  /** It is in a loop, a branch or a function, so the text does not say how often it ran. */
  readonly isConditional: boolean;
}

const ASSIGNMENT =
  /^\s*(?:\S*[$#]\s+)?(?:export\s+|readonly\s+)?([a-z_]\w*)=("[^"]*"|'[^']*'|\S*)\s*$/i;
const VARIABLE = /\$(?:([a-z_]\w*)|\{([a-z_]\w*)\})/gi;
const ARITHMETIC = /\$\(\(((?:[^()]|\([^()]*\)){1,200})\)\)/g;
const SEPARATOR = /;|&&|\|\|?|`|\$\((?!\()/;
const REDIRECTION = /\d?>+\s*&?\S*|&\s*$/g;
const OPENS_BLOCK = /^\s*(?:do|then)(?:\s|$)|\(\)\s*\{|^\s*case\s.*\sin\s*$/;
const CLOSES_BLOCK = /^\s*(?:done|fi|esac|\})(?:\s|$)/;
const MAX_VARIABLE_LENGTH = 200;
/** A line with none of these neither uses nor sets a variable, and stays in its block. */
const STATEFUL = /\$[\w{(]|[={}]|#!|\b(?:for|read|do|then|case|done|fi|esac)\b/i;
const MAX_REMEMBERED_LINES = 1000;

export class Shell {
  private readonly variables = new Map<string, string>();
  private depth = 0;
  private isScript = false;
  /** A long session repeats a few lines, such as a poll of `status`, and parsing them is slow. */
  private readonly remembered = new Map<string, readonly ShellCommand[]>();

  /** The commands of one line. Call it for every line that may hold shell syntax, in order. */
  commandsIn(line: string): readonly ShellCommand[] {
    const known = this.remembered.get(line);
    if (known) return known;
    const commands = this.parse(line);
    if (STATEFUL.test(line)) this.remembered.clear();
    else if (this.remembered.size < MAX_REMEMBERED_LINES) this.remembered.set(line, commands);
    return commands;
  }

  private parse(line: string): ShellCommand[] {
    this.isScript ||= line.trimStart().startsWith('#!');
    // A session shows what ran, and its prompts would hide the end of a block.
    if (!this.isScript) this.depth = 0;
    const commands: ShellCommand[] = [];
    for (const part of this.statementsOf(this.withoutComment(line))) {
      if (OPENS_BLOCK.test(part)) this.depth++;
      if (CLOSES_BLOCK.test(part)) this.depth = Math.max(0, this.depth - 1);
      const expanded = this.expand(part);
      if (this.assign(expanded)) continue;
      for (const command of expanded.split(SEPARATOR)) {
        const words = command
          .replace(REDIRECTION, '')
          .replace(/["']|\)+\s*$/g, '')
          .match(/\S+/g);
        if (words) commands.push({ words, isConditional: this.depth > 0 });
      }
    }
    return commands;
  }

  private statementsOf(line: string): string[] {
    const loopVariable = /\b(?:for|read)\s+(?:-r\s+|\(\(\s*)?([a-z_]\w*)/i.exec(line)?.[1];
    if (loopVariable) this.variables.delete(loopVariable);
    return line.split(';');
  }

  /** Outside a script, a `#` before the command is root's prompt. */
  private withoutComment(line: string): string {
    if (this.isScript) return line.replace(/(?:^|\s)#.*/, '');
    const command = line.search(/(?:get|put)(?:scom|cfam)|sleep|\w=/i);
    const comment = line.slice(Math.max(0, command)).search(/\s#/);
    return comment < 0 ? line : line.slice(0, Math.max(0, command) + comment);
  }

  private assign(statement: string): boolean {
    const [, name, quoted = ''] = ASSIGNMENT.exec(statement) ?? [];
    if (!name) return false;
    const value = quoted.replace(/["']/g, '');
    const isKnown = this.depth === 0 && !/[$`]/.test(value) && value.length <= MAX_VARIABLE_LENGTH;
    if (isKnown) this.variables.set(name, value);
    else this.variables.delete(name);
    return isKnown;
  }

  private expand(text: string): string {
    if (!text.includes('$')) return text;
    const lookUp = (name: string): bigint => evaluateCExpression(this.variables.get(name) ?? name);
    return text
      .replace(VARIABLE, (whole, plain, braced) => this.variables.get(plain ?? braced) ?? whole)
      .replace(ARITHMETIC, (_, expression: string) => {
        try {
          return String(evaluateCExpression(expression, lookUp));
        } catch (error) {
          if (!(error instanceof FormatError)) throw error;
          // It stays one word, for the command to refuse if it matters.
          return `$[${expression.replace(/[\s|&;>]/g, '')}]`;
        }
      });
  }
}

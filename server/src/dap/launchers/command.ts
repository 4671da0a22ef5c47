// The launch attribute `command`, which debugs a C driver.
import { diagnosticAsJson } from '../../formats/jsonDiagnostics';
import { isCode, type DiagnosticCode } from '../../language/codes';
import { DiagnosticSet } from '../../language/diagnostic';
import { DriverProcess, type DriverOptions } from '../../node/driver/driverProcess';
import { StartError, type DriverCommand, type OutputStream } from '../../node/driver/processGroup';
import { absolutePath } from '../../node/paths';
import { DRIVER_FINDINGS, type DriverFindings } from '../../protocol/debugging';
import { callsMadeIn } from '../../runtime/drivers/process/driver';
import type { Observer, RunView } from '../../runtime/observer';
import type { Client } from '../client';
import type { Output } from '../output';
import { list, RequestError, text } from '../requestError';
import type { OutsideLauncher } from './launcher';

/** Output with no line end is shown in pieces of this length. */
const LONGEST_LINE = 20_000;

const CANNOT_CHANGE_THE_PAST =
  'The driver has already gone past this point, and cannot be told of a change here. Continue to the furthest point that the run has reached, and make the change there.';

export const COMMAND_LAUNCHER: OutsideLauncher = {
  attribute: 'command',

  start(given, { client, output }) {
    const allow = list((given.allow ?? []) as unknown[], 'allow').map(allowedCode);
    const driver = driverProcessFor(commandIn(given), {
      ...consoleOf(output),
      skipsTime: given.skip !== false,
      mayPause: true,
    });
    const { link } = driver;
    return {
      options: { ...link.runOptions(problemReporter(client)), allow },
      checkEdit({ state }) {
        if (callsMadeIn(state) < link.callsMade) throw new RequestError(CANNOT_CHANGE_THE_PAST);
      },
      dispose: () => driver.dispose(),
    };
  },
};

function driverProcessFor(command: DriverCommand, options: DriverOptions): DriverProcess {
  try {
    return new DriverProcess(command, options);
  } catch (error) {
    throw error instanceof StartError ? new RequestError(error.message) : error;
  }
}

function allowedCode(value: unknown): DiagnosticCode {
  if (typeof value === 'string' && isCode(value)) return value;
  throw new RequestError(
    `"allow" cannot hold ${JSON.stringify(value)}. A code is the word in brackets at the end of a finding.`,
  );
}

function commandIn(given: Record<string, unknown>): DriverCommand {
  const env = given.env ?? {};
  if (typeof env !== 'object' || Array.isArray(env)) {
    throw new RequestError(`"env" must be like { "NAME": "value" }, not ${JSON.stringify(env)}.`);
  }
  const variables = Object.entries(env).map(
    ([name, value]) => [name, value === null ? null : text(value, `env.${name}`)] as const,
  );
  return {
    command: text(given.command, 'command'),
    args: list((given.args ?? []) as unknown[], 'args').map((arg, i) => text(arg, `args[${i}]`)),
    cwd: absolutePath(text(given.cwd ?? '.', 'cwd')),
    env: Object.fromEntries(variables),
  };
}

/** Shows the driver's output in the Debug Console, line by line, and says how it has ended. */
function consoleOf(output: Output): Omit<DriverOptions, 'skipsTime' | 'mayPause'> {
  const unfinished: Record<OutputStream, string> = { stdout: '', stderr: '' };
  const captured = ['stdout', 'stderr'] as const;
  return {
    captured,
    stdin: 'ignore',
    output(piece, stream) {
      const lines = (unfinished[stream] + piece).split(/\r?\n/);
      unfinished[stream] = lines.at(-1)!.length < LONGEST_LINE ? lines.pop()! : '';
      for (const line of lines) output.print(stream, line);
      output.flush();
    },
    say(sentence) {
      output.say('console', sentence);
      output.flush();
    },
    ended({ failure, warning }) {
      for (const stream of captured)
        if (unfinished[stream]) output.print(stream, unfinished[stream]);
      output.showHeldBack();
      if (warning) output.say('console', warning);
      if (failure) output.say('stderr', failure);
    },
  };
}

/** Tells the client of each new finding. Going back in time takes none away. */
function problemReporter(client: Client): (run: RunView) => Observer {
  const found = new DiagnosticSet();
  const send = (): void =>
    client.send(DRIVER_FINDINGS, {
      diagnostics: found.all.map((diagnostic) => diagnosticAsJson(diagnostic, (path) => path)),
    } satisfies DriverFindings);
  client.afterResponse(send);
  return ({ state }) => ({
    reported(diagnostic) {
      // What the board's set-up or a watch expression runs into is not the driver's problem.
      if (state.turn === 'outside' && found.add(diagnostic)) send();
    },
  });
}

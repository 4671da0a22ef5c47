import { RouteError } from '../../bmc/fsiDriver';
import { describeFailedBoot } from '../../bmc/hostPower';
import type { ObjectSource } from '../../bmc/objects/tree';
import { answerRequest } from '../../bmc/rest';
import { followingWallClock } from '../../bmc/wallClock';
import type { Host } from '../../runtime/host';
import { bmcOf } from '../../runtime/libraries/bmcPort';
import { finish } from '../../simulator/steps';
import { jsonDiagnostic } from '../diagnostics';
import { setUpMachine } from '../machineSetup';
import type { SimulatorFlags } from '../programs';
import { exitStatusOf, Status, UsageError } from '../status';
import { printJson, stderr, stdout } from '../terminal';

/** The port that OpenBMC's own instructions for QEMU forward HTTPS to. */
export const DEFAULT_BMC_PORT = 2443;
const PASSWORD_VARIABLE = 'SPISEQ_BMC_PASSWORD';

interface Flags extends SimulatorFlags {
  readonly port?: number;
}

export async function bmcCommand(file: string | undefined, flags: Flags): Promise<number> {
  const { port = DEFAULT_BMC_PORT } = flags;
  const given = process.env[PASSWORD_VARIABLE];
  if (given === '') {
    throw new UsageError(
      `${PASSWORD_VARIABLE} is empty. Give it a password, or unset it to get a new one.`,
    );
  }
  const { host, output, diagnostics } = setUpMachine(file, flags);
  const report = { output, diagnostics: diagnostics.map(jsonDiagnostic) };
  if (!host || exitStatusOf(diagnostics, flags.strict) !== Status.fine) {
    if (flags.json) printJson(report);
    return Status.failed;
  }
  const source = poweredOff(host);

  const { BMC_USER, newSecret, serveBmc, BmcSessions } = await import('../../node/bmcServer');
  const password = given ?? newSecret();
  const sessions = new BmcSessions(password);
  const server = await serveBmc((request) => answerRequest(source, request), sessions, port).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.syscall === 'listen' ? cannotListen(port, error) : error;
    },
  );
  const stopped = new Promise((resolve) =>
    process.once('SIGINT', resolve).once('SIGTERM', resolve),
  );
  try {
    const made = given === undefined ? password : undefined;
    if (flags.json) printJson({ url: server.url, user: BMC_USER, password: made, ...report });
    else stdout.line(made ? `${server.url}\nThe password for ${BMC_USER} is ${made}` : server.url);
    stdout.flush();
    stderr.line(stderr.styled('dim', 'The host is off. Press Ctrl+C to stop the server.'));
    await stopped;
  } finally {
    await server.close();
  }
  return Status.fine;
}

/** The run has ended, so what goes wrong from here on has no place in the file, and is only printed. */
function poweredOff(host: Host): ObjectSource {
  const tell = (code: string, message: string): void => stderr.line(`${code}: ${message}`);
  host.observer = { noticed: tell };
  const bmc = bmcOf(host, {
    bootFailed: (failure) => tell('boot-failed', describeFailedBoot(failure)),
  });
  try {
    finish(bmc.requestHost('Off'));
  } catch (error) {
    if (!(error instanceof RouteError)) throw error;
    throw new UsageError(`The BMC cannot power the host off. ${error.message}`);
  }
  return followingWallClock(bmc, host.system, Date.now);
}

function cannotListen(port: number, { code }: NodeJS.ErrnoException): UsageError {
  const reason =
    code === 'EADDRINUSE' ? 'another program uses it' : `the system refuses with ${code}`;
  return new UsageError(
    `Cannot listen on port ${port}: ${reason}. Choose another with --port, or take a free one with --port 0.`,
  );
}

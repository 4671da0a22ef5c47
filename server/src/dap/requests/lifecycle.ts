// Starting, restarting and ending.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { FILES_RENAMED, SET_EDITOR_STATE } from '../../protocol/debugging';
import { readLaunchSettings } from '../launchSettings';
import { list, RequestError } from '../requestError';
import type { Session } from '../session';
import type { LifecycleHandlers } from './handlers';

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsFunctionBreakpoints: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  supportsExceptionInfoRequest: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsCompletionsRequest: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
  supportsDisassembleRequest: true,
  exceptionBreakpointFilters: [
    {
      filter: 'error',
      label: 'Run-time errors',
      description: 'A deadlock, a failed expect, or anything else that ends the run.',
      default: true,
    },
    {
      filter: 'warning',
      label: 'Run-time warnings',
      description: 'Stops just before the step that the chip would ignore or get wrong.',
      default: false,
    },
  ],
};

export function lifecycleRequests(session: Session, done: () => void): LifecycleHandlers {
  const { client } = session;
  return {
    initialize(args) {
      client.capabilities = args;
      client.afterResponse(() => client.send('initialized'));
      return CAPABILITIES;
    },

    launch(args) {
      session.setEditorState(args.editor ?? {});
      session.launch(readLaunchSettings(args, session.sources.renames));
    },

    attach() {
      throw new RequestError('There is nothing to attach to. Use "request": "launch".');
    },

    configurationDone: () => session.configurationDone(),

    // The editor's state in a restart's configuration is that of the first launch, and is stale.
    restart({ arguments: args }) {
      session.launch(
        args ? readLaunchSettings(args, session.sources.renames) : session.launched.settings,
      );
    },

    [SET_EDITOR_STATE]: (editor) => session.setEditorState(editor),

    [FILES_RENAMED]: ({ renames }) => session.filesRenamed(list(renames, 'renames')),

    terminate() {
      if (!session.close()) return;
      const hasFailed = session.run?.history.machine.state.outcome === 'failed';
      if (hasFailed) client.afterResponse(() => client.send('exited', { exitCode: 1 }));
      client.afterResponse(() => client.send('terminated'));
    },

    disconnect() {
      session.close();
      client.afterResponse(done);
    },
  };
}

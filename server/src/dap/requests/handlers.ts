// Every request that the adapter answers, with the types of its arguments and of its result.
// A handler returns the response's body, or throws.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type {
  EditorState,
  FILES_RENAMED,
  GO_BACK,
  INLINE_VALUES,
  InlineValue,
  Rename,
  SET_EDITOR_STATE,
} from '../../protocol/debugging';
import type { KEEP_IMAGE, KeepImageArguments } from '../../protocol/panelsSeeprom';

/** A person wrote it, so nothing is known about its attributes until they have been read. */
export type LaunchArguments = Record<string, unknown> & { editor?: EditorState };

type Answers<Arguments, Response extends Dap.Response> = (args: Arguments) => Response['body'];

export interface LifecycleHandlers {
  initialize: Answers<Dap.InitializeRequestArguments, Dap.InitializeResponse>;
  launch: (args: LaunchArguments) => void;
  attach: () => never;
  configurationDone: () => void;
  restart: (args: { arguments?: LaunchArguments }) => void;
  terminate: () => void;
  disconnect: () => void;
  [SET_EDITOR_STATE]: (args: EditorState) => void;
  [FILES_RENAMED]: (args: { renames: Rename[] }) => void;
}

export interface BreakpointHandlers {
  setBreakpoints: Answers<Dap.SetBreakpointsArguments, Dap.SetBreakpointsResponse>;
  setFunctionBreakpoints: Answers<
    Dap.SetFunctionBreakpointsArguments,
    Dap.SetFunctionBreakpointsResponse
  >;
  setInstructionBreakpoints: Answers<
    Dap.SetInstructionBreakpointsArguments,
    Dap.SetInstructionBreakpointsResponse
  >;
  setDataBreakpoints: Answers<Dap.SetDataBreakpointsArguments, Dap.SetDataBreakpointsResponse>;
  setExceptionBreakpoints: Answers<
    Dap.SetExceptionBreakpointsArguments,
    Dap.SetExceptionBreakpointsResponse
  >;
  dataBreakpointInfo: Answers<Dap.DataBreakpointInfoArguments, Dap.DataBreakpointInfoResponse>;
}

export interface SteppingHandlers {
  continue: Answers<Dap.ContinueArguments, Dap.ContinueResponse>;
  next: (args: Dap.NextArguments) => void;
  stepIn: (args: Dap.StepInArguments) => void;
  stepOut: (args: Dap.StepOutArguments) => void;
  stepBack: (args: Dap.StepBackArguments) => void;
  reverseContinue: (args: Dap.ReverseContinueArguments) => void;
  pause: (args: Dap.PauseArguments) => void;
  [GO_BACK]: (args: { moment: number }) => void;
}

export interface StackHandlers {
  threads: () => Dap.ThreadsResponse['body'];
  stackTrace: Answers<Dap.StackTraceArguments, Dap.StackTraceResponse>;
  source: Answers<Dap.SourceArguments, Dap.SourceResponse>;
  disassemble: Answers<Dap.DisassembleArguments, Dap.DisassembleResponse>;
  exceptionInfo: Answers<Dap.ExceptionInfoArguments, Dap.ExceptionInfoResponse>;
}

export interface VariableHandlers {
  scopes: Answers<Dap.ScopesArguments, Dap.ScopesResponse>;
  variables: Answers<Dap.VariablesArguments, Dap.VariablesResponse>;
  setVariable: Answers<Dap.SetVariableArguments, Dap.SetVariableResponse>;
  [INLINE_VALUES]: (args: { frameId?: number }) => { values: InlineValue[] };
}

export interface ConsoleHandlers {
  evaluate: Answers<Dap.EvaluateArguments, Dap.EvaluateResponse>;
  setExpression: Answers<Dap.SetExpressionArguments, Dap.SetExpressionResponse>;
  completions: Answers<Dap.CompletionsArguments, Dap.CompletionsResponse>;
}

export interface MemoryHandlers {
  readMemory: Answers<Dap.ReadMemoryArguments, Dap.ReadMemoryResponse>;
  writeMemory: Answers<Dap.WriteMemoryArguments, Dap.WriteMemoryResponse>;
  [KEEP_IMAGE]: (args: KeepImageArguments) => void;
}

export type RequestHandlers = LifecycleHandlers &
  BreakpointHandlers &
  SteppingHandlers &
  StackHandlers &
  VariableHandlers &
  ConsoleHandlers &
  MemoryHandlers;

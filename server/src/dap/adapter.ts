// Routes each request to its handler, and turns what that throws into an error response.
import { Event, Response } from '@vscode/debugadapter/lib/messages';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Client } from './client';
import { isUserError, RequestError } from './requestError';
import { breakpointRequests } from './requests/breakpoints';
import { consoleRequests } from './requests/console';
import type { RequestHandlers } from './requests/handlers';
import { lifecycleRequests } from './requests/lifecycle';
import { memoryRequests } from './requests/memory';
import { stackRequests } from './requests/stack';
import { steppingRequests } from './requests/stepping';
import { variableRequests } from './requests/variables';
import { Session } from './session';

/** A client shows the failure of these requests to the user only if it is told to. */
const SHOWN_TO_USER = ['launch', 'attach', 'restart'];

export class Adapter extends ProtocolServer {
  private readonly client = new Client((event, body) => this.sendEvent(new Event(event, body)));
  private readonly session = new Session(this.client);
  private readonly handlers: RequestHandlers;

  /** `done` is called once the client has disconnected. */
  constructor(done: () => void) {
    super();
    const { session } = this;
    this.handlers = {
      ...lifecycleRequests(session, done),
      ...breakpointRequests(session),
      ...steppingRequests(session),
      ...stackRequests(session),
      ...variableRequests(session),
      ...consoleRequests(session),
      ...memoryRequests(session),
    };
    this.on('close', () => {
      session.close();
      done();
    });
    this.on('error', ({ body }: DebugProtocol.Event) => console.error(body));
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    try {
      this.succeed(request, this.answer(request));
    } catch (error) {
      this.fail(request, error as Error);
    }
    this.client.responded();
  }

  private answer({ command, arguments: args }: DebugProtocol.Request): unknown {
    if (!Object.hasOwn(this.handlers, command))
      throw new RequestError(`There is no request ${command}.`);
    // The wire has no types, so each handler checks the arguments that it depends on.
    return this.handlers[command as keyof RequestHandlers](args ?? {});
  }

  private succeed(request: DebugProtocol.Request, body: unknown): void {
    this.sendResponse(Object.assign(new Response(request), { body }));
  }

  private fail(request: DebugProtocol.Request, cause: Error): void {
    const { command } = request;
    const message = isUserError(cause)
      ? cause.message
      : `Cannot answer ${command}: ${(cause as Error).message}`;
    const showUser = SHOWN_TO_USER.includes(command) && !this.client.showsLaunchErrors;
    const body = {
      error: { id: 1, format: message, showUser },
      position: cause instanceof RequestError ? cause.position : undefined,
    };
    this.sendResponse(Object.assign(new Response(request, message), { body }));
  }
}

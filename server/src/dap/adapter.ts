// The wire: it routes each request to its handler, and turns what that throws into an answer.
import { Event, Response } from '@vscode/debugadapter/lib/messages';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Client } from './client';
import { isUserError, RequestError } from './requestError';
import { breakpointRequests } from './requests/breakpoints';
import { consoleRequests } from './requests/console';
import type { Handlers } from './requests/handlers';
import { lifecycleRequests } from './requests/lifecycle';
import { memoryRequests } from './requests/memory';
import { stackRequests } from './requests/stack';
import { steppingRequests } from './requests/stepping';
import { variableRequests } from './requests/variables';
import { Session } from './session';

/** The user asked for these by hand, and a client says nothing if they fail unless it is told to. */
const SHOWN_TO_USER = ['launch', 'attach', 'restart'];

export class Adapter extends ProtocolServer {
  private readonly client = new Client((event, body) => this.sendEvent(new Event(event, body)));
  private readonly session = new Session(this.client);
  private readonly handlers: Handlers;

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
    const { command } = request;
    const args: unknown = request.arguments ?? {};
    try {
      if (!Object.hasOwn(this.handlers, command))
        throw new RequestError(`There is no request ${command}.`);
      this.succeed(request, this.handlers[command]!(args as never));
    } catch (error) {
      const { message } = error as Error;
      this.fail(request, isUserError(error) ? message : `Cannot answer ${command}: ${message}`);
    }
    this.client.responded();
  }

  private succeed(request: DebugProtocol.Request, body: unknown): void {
    this.sendResponse(Object.assign(new Response(request), { body }));
  }

  private fail(request: DebugProtocol.Request, message: string): void {
    const error = { id: 1, format: message, showUser: SHOWN_TO_USER.includes(request.command) };
    this.sendResponse(Object.assign(new Response(request, message), { body: { error } }));
  }
}

// The protocol allows requests only between `initialize` and `shutdown`. This refuses the others.
import {
  ErrorCodes,
  Message,
  ResponseError,
  type Connection,
  type MessageStrategy,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-languageserver';

type Phase = 'starting' | 'serving' | 'ending';
type Refusal = NonNullable<ResponseMessage['error']>;

/** Only a handler can answer a request, so one that is refused is passed on under this name. */
const REFUSED = 'spiseq/refused';

/** `connect` makes the connection, which must use the strategy that it is given. */
export function withLifecycle(connect: (strategy: MessageStrategy) => Connection): Connection {
  let phase: Phase = 'starting';
  const connection = connect({
    handleMessage(message, next) {
      if (Message.isNotification(message)) {
        return phase === 'serving' || message.method === 'exit' ? next(message) : undefined;
      }
      if (!Message.isRequest(message)) return next(message);
      const refusal = refusalOf(message.method, phase);
      if (refusal) return next({ ...message, method: REFUSED, params: refusal } as RequestMessage);
      phase = message.method === 'shutdown' ? 'ending' : 'serving';
      return next(message);
    },
  });
  connection.onRequest(REFUSED, ({ code, message }: Refusal) => new ResponseError(code, message));
  return connection;
}

function refusalOf(method: string, phase: Phase): Refusal | undefined {
  if (phase === 'ending') {
    return { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down.' };
  }
  if (phase === 'starting' && method !== 'initialize') {
    return { code: ErrorCodes.ServerNotInitialized, message: 'Send `initialize` first.' };
  }
  if (phase === 'serving' && method === 'initialize') {
    return { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already.' };
  }
  return undefined;
}

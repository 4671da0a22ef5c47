// The BMC's web application: the checks on each request, logging in and out, and the replies' form.
import { STATUS_CODES } from 'node:http';
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { HTTPException } from 'hono/http-exception';
import { auth as basicCredentials } from 'hono/utils/basic-auth';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { RestReply, RestRequest } from '../../bmc/rest';
import { BMC_USER, type BmcSessions } from './sessions';

const LONGEST_BODY = 64 * 1024;

const COOKIE = 'BMCWEB-SESSION';
const COOKIE_OPTIONS = { path: '/', secure: true, httpOnly: true, sameSite: 'Strict' } as const;
const LOGIN_BODY = `{"data": ["${BMC_USER}", PASSWORD]}`;

/** Replies hold text from the VPD. These keep a browser from taking it for a page. */
const HEADERS = {
  'Content-Type': 'application/json',
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
  'Cache-Control': 'no-store',
};

export type RestAnswerer = (request: RestRequest) => RestReply;

export function bmcApp(answer: RestAnswerer, sessions: BmcSessions): Hono {
  const app = new Hono();
  app.onError((error, context) =>
    reply(context, error instanceof HTTPException ? error.status : 500, {
      description: error.message,
    }),
  );

  app.use(async (context, next) => {
    checkOrigin(context);
    // `bodyLimit` passes over a GET, since the library gives that no body.
    if (Number(context.req.header('Content-Length')) > LONGEST_BODY) refuseLongBody();
    await next();
  });
  app.use(bodyLimit({ maxSize: LONGEST_BODY, onError: refuseLongBody }));

  app.post('/login', async (context) => {
    const body = parseBody(await context.req.text());
    const [user, password, ...more] = Array.isArray(body.data)
      ? (body.data as unknown[])
      : [body.username, body.password];
    if (typeof user !== 'string' || typeof password !== 'string' || more.length > 0) {
      refuse(400, `To log in, send ${LOGIN_BODY}.`);
    }
    await checkPassword(sessions, user, password);
    const token = sessions.open();
    setCookie(context, COOKIE, token, COOKIE_OPTIONS);
    // Scripts that log in by `username` find the token with grep, so no other line has that word.
    return reply(context, 200, `User '${user}' logged in`, body.data ? {} : { token });
  });

  app.use(async (context, next) => {
    if (!tokensOf(context).some((token) => sessions.use(token))) {
      const { username, password } =
        basicCredentials(context.req.raw) ??
        refuse(401, `Log in first: POST ${LOGIN_BODY} to /login.`);
      await checkPassword(sessions, username, password);
    }
    await next();
  });

  app.post('/logout', (context) => {
    for (const token of tokensOf(context)) sessions.close(token);
    deleteCookie(context, COOKIE, COOKIE_OPTIONS);
    return reply(context, 200, `User '${BMC_USER}' logged out`);
  });

  app.all('*', async (context) => {
    const { method, path } = context.req;
    const text = await context.req.text();
    const body = (): unknown => {
      const { data } = parseBody(text);
      return data === undefined ? refuse(400, 'The body must be {"data": VALUE}.') : data;
    };
    const { status, data, allowed } = answer({
      method: method === 'HEAD' ? 'GET' : method,
      path,
      body,
    });
    context.header('Allow', allowed);
    return reply(context, status, data);
  });
  return app;
}

function refuse(status: ContentfulStatusCode, message: string): never {
  throw new HTTPException(status, { message });
}

function refuseLongBody(): never {
  refuse(413, `A request's body may have at most ${LONGEST_BODY} bytes.`);
}

/** A page from elsewhere must not use the cookie that the user's browser holds. */
function checkOrigin({ req }: Context): void {
  const origin = req.header('Origin');
  const own = new URL(req.url);
  // A name that an outsider has pointed at 127.0.0.1 would be its own origin, so names are checked too.
  const isLocal = own.hostname === '127.0.0.1' || own.hostname === 'localhost';
  if (origin !== undefined && !(isLocal && origin === own.origin)) {
    refuse(403, 'Requests from the pages of another origin are refused.');
  }
}

function tokensOf(context: Context): string[] {
  const tokens = [context.req.header('X-Auth-Token'), getCookie(context, COOKIE)];
  return tokens.filter((token) => token !== undefined);
}

async function checkPassword(sessions: BmcSessions, user: string, password: string): Promise<void> {
  const verdict = await sessions.check(user, password);
  if (verdict === 'wrong') refuse(401, 'The user name or the password is wrong.');
  if (verdict === 'busy')
    refuse(429, 'There were too many wrong passwords. Try again in a second.');
}

function parseBody(text: string): Readonly<Record<string, unknown>> {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    refuse(400, 'The body is not valid JSON.');
  }
  if (typeof body === 'object' && body !== null) return body as Record<string, unknown>;
  refuse(400, 'The body must be a JSON object: {"data": VALUE}.');
}

function reply(context: Context, code: ContentfulStatusCode, data: unknown, more = {}): Response {
  const message = `${code} ${STATUS_CODES[code]}`;
  const body = { data, message, status: code === 200 ? 'ok' : 'error', ...more };
  return context.body(`${JSON.stringify(body, undefined, 2)}\n`, code, HEADERS);
}

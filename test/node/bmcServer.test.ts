import assert from 'node:assert/strict';
import https from 'node:https';
import { answerRequest } from '../../server/src/bmc/rest';
import { followingWallClock } from '../../server/src/bmc/wallClock';
import { buildVpd } from '../../server/src/hardware/vpdBuilder';
import { serveBmc, type BmcServer } from '../../server/src/node/bmcServer';
import { MOST_SESSIONS, BmcSessions } from '../../server/src/node/bmcServer/sessions';
import { BmcRig, CPU } from '../support/bmc';

const ROOT = '/xyz/openbmc_project';
const PASSWORD = 'pass word';
const START_MS = 1_700_000_000_000;
const HOST_REQUEST = `${ROOT}/state/host0/attr/RequestedHostTransition`;
const transition = (word: string) =>
  `{"data": "xyz.openbmc_project.State.Host.Transition.${word}"}`;

describe("the BMC's server", () => {
  let rig: BmcRig;
  let server: BmcServer;
  let token: string;
  let nowMs: number;
  let penalties: number[];

  function request(
    method: string,
    path: string,
    body?: string,
    headers: object = { 'X-Auth-Token': token },
  ) {
    const length =
      body === undefined || 'Transfer-Encoding' in headers
        ? {}
        : { 'Content-Length': Buffer.byteLength(body) };
    const options = {
      method,
      path,
      headers: { ...length, ...headers },
      rejectUnauthorized: false,
      agent: false,
    };
    return new Promise<{
      code: number;
      headers: Record<string, unknown>;
      json: ReturnType<typeof JSON.parse>;
    }>((resolve, reject) => {
      https
        .request(server.url, options, async (response) => {
          const json = JSON.parse(Buffer.concat(await response.toArray()).toString());
          resolve({ code: response.statusCode!, headers: response.headers, json });
        })
        .on('error', reject)
        .end(body);
    });
  }
  const data = async (path: string) => (await request('GET', path)).json.data;
  const login = (password = PASSWORD) =>
    request('POST', '/login', JSON.stringify({ data: ['root', password] }), {});
  const newToken = async () =>
    /^BMCWEB-SESSION=([a-z\d]{32});/.exec(`${(await login()).headers['set-cookie']}`)![1];

  beforeEach(async () => {
    [rig, nowMs, penalties] = [new BmcRig(), START_MS, []];
    const sessions = new BmcSessions(PASSWORD, async (ms) => void penalties.push(ms));
    const source = followingWallClock(rig.bmc, rig.system, () => nowMs);
    server = await serveBmc((asked) => answerRequest(source, asked), sessions, 0);
    token = await newToken();
  });
  afterEach(() => server.close());

  it('listens on loopback, and needs a login for all but /login', async () => {
    assert.match(server.url, /^https:\/\/127\.0\.0\.1:\d+$/);
    for (const headers of [{}, { 'X-Auth-Token': 'guess' }, { Cookie: 'BMCWEB-SESSION=' }]) {
      for (const [method, path] of [
        ['GET', '/'],
        ['GET', '/login'],
        ['GET', '/nothing'],
        ['POST', '/logout'],
        ['PUT', HOST_REQUEST],
      ]) {
        assert.equal((await request(method, path, transition('Off'), headers)).code, 401);
      }
    }
    assert.equal(rig.host, 'Running');
  });

  it('slows a wrong password, and opens no session for it', async () => {
    const { code, headers } = await login('pass wore');
    assert.deepEqual([code, headers['set-cookie'], penalties], [401, undefined, [500]]);
  });

  it('ends only the session that logs out', async () => {
    const cookie = { Cookie: `BMCWEB-SESSION=${await newToken()}` };
    assert.equal((await request('POST', '/logout', '{"data": []}', cookie)).code, 200);
    assert.equal((await request('GET', '/', undefined, cookie)).code, 401);
    assert.deepEqual(await data('/'), ['/xyz', '/org']);
  });

  it('gives properties, children, lists and enumerations', async () => {
    const leds = ['power', 'fault', 'identify'].map((name) => `${ROOT}/led/physical/${name}`);
    assert.deepEqual((await request('GET', `${ROOT}/state/bmc0`)).json, {
      data: { CurrentBMCState: 'xyz.openbmc_project.State.BMC.BMCState.Ready' },
      message: '200 OK',
      status: 'ok',
    });
    assert.deepEqual(await data(`${ROOT}/led/physical/`), leds);
    assert.deepEqual(await data(`/${ROOT}/led/physical/list`), leds);
    assert.equal((await data('/enumerate'))[`${ROOT}/sensors/power/total_power`].Value, 640e6);
    for (const empty of [`${ROOT}/software`, `${ROOT}/logging/entry`, '/org/open_power/control']) {
      assert.deepEqual(await data(`${empty}/enumerate`), {});
    }
  });

  it('answers the requests of openbmctool.py', async () => {
    const headers = { 'X-Auth-Token': token, 'Content-Type': 'application/json' };
    const send = async (method: string, path: string, body: string) =>
      assert.equal((await request(method, `${ROOT}/${path}`, body, headers)).code, 200, path);
    const lastWord = async (path: string) => (await data(`${ROOT}/${path}`)).split('.').at(-1);
    const status = async () => [
      await lastWord('state/chassis0/attr/CurrentPowerState'),
      await lastWord('state/host0/attr/CurrentHostState'),
      await lastWord('state/bmc0/attr/CurrentBMCState'),
    ];
    rig.flip(0, 0, 3);
    const hardOff = '{"data":"xyz.openbmc_project.State.Chassis.Transition.Off"}';
    await send('PUT', 'state/chassis0/attr/RequestedPowerTransition', hardOff);
    assert.deepEqual(await status(), ['Off', 'Off', 'Ready']);
    await send('PUT', 'state/host0/attr/RequestedHostTransition', transition('On'));
    assert.deepEqual(await status(), ['On', 'Running', 'Ready']);

    const processor = (await data(`${ROOT}/inventory/enumerate`))[`${ROOT}/${CPU}`];
    assert.deepEqual([processor.Present, processor.Functional], [true, false]);
    await send('PUT', 'logging/entry/3/attr/Resolved', '{"data": 1 }');
    const entry = (await data(`${ROOT}/logging/entry/enumerate`))[`${ROOT}/logging/entry/3`];
    assert.deepEqual(
      [entry.Resolved, entry.AdditionalData.at(-1)],
      [true, `CALLOUT_INVENTORY_PATH=${ROOT}/${CPU}`],
    );
    await send('POST', 'logging/action/DeleteAll', '{"data": [] }');
    assert.deepEqual(await data(`${ROOT}/logging/entry/enumerate`), {});
    await send('PUT', 'led/groups/enclosure_identify/attr/Asserted', '{"data":true}');
    assert.equal(await lastWord('led/physical/identify/attr/State'), 'Blink');
  });

  it('sets a whole object, unless one of its values is bad', async () => {
    const path = `${ROOT}/control/host0/power_cap`;
    const put = async (values: object) =>
      (await request('PUT', path, JSON.stringify({ data: values }))).code;
    assert.equal(await put({ PowerCap: 700, PowerCapEnable: true }), 200);
    assert.equal(await put({ PowerCap: 800, PowerCapEnable: 'no' }), 400);
    assert.deepEqual(await data(path), { PowerCap: 700, PowerCapEnable: true });
  });

  it('takes a body that comes in chunks', async () => {
    const headers = { 'X-Auth-Token': token, 'Transfer-Encoding': 'chunked' };
    await request('PUT', HOST_REQUEST, transition('Off'), headers);
    assert.equal(rig.host, 'Off');
  });

  it('follows the wall clock in its polls and in its log', async () => {
    const polls = async () => (await data(`${ROOT}/sensors/enumerate`), rig.bmc.occ.state.sequence);
    assert.deepEqual([await polls(), await polls(), ((nowMs += 60_000), await polls())], [1, 1, 2]);
    rig.flip(0, 0, 3);
    await request('PUT', HOST_REQUEST, transition('Reboot'));
    const timestamp = await data(`${ROOT}/logging/entry/1/attr/Timestamp`);
    assert.equal(Math.round((timestamp - START_MS) / 10_000), 9);
    assert.equal((await request('DELETE', `${ROOT}/logging/entry/1`)).code, 200);
    assert.equal((await data(`${ROOT}/logging/entry`)).length, 2);
  });

  it('keeps text from the VPD as text', async () => {
    const text = '</script>"\\\r\nSet-Cookie: a\x1b[2J';
    rig.poke(2, 0x30000, buildVpd({ VINI: { PN: text } })).power('Off');
    const { json, headers } = await request('GET', `${ROOT}/${CPU}/attr/PartNumber`);
    assert.deepEqual(
      [json.data, headers['content-type'], headers['x-content-type-options']],
      [text, 'application/json', 'nosniff'],
    );
  });

  it('answers each bad request with its status, and goes on', async () => {
    const big = `{"data": "${'x'.repeat(64 * 1024)}"}`;
    const cap = `${ROOT}/control/host0/power_cap/attr/PowerCap`;
    const cases: [number, string, string, string?, object?][] = [
      [400, 'POST', '/login', '{"data": ["root"]}'],
      [400, 'POST', '/login', '{"data": ["root", 5]}'],
      [400, 'PUT', HOST_REQUEST, '{"data": '],
      [400, 'PUT', HOST_REQUEST, ''],
      [400, 'PUT', HOST_REQUEST, 'null'],
      [400, 'PUT', HOST_REQUEST, '{}'],
      [400, 'PUT', HOST_REQUEST, `{"data": ${'['.repeat(30_000)}${']'.repeat(30_000)}}`],
      [400, 'PUT', HOST_REQUEST, transition('Sideways')],
      ...['"500"', '1.5', '-1', '1e99', 'null'].map((value): [number, string, string, string] => [
        400,
        'PUT',
        cap,
        `{"data": ${value}}`,
      ]),
      [400, 'POST', `${ROOT}/logging/action/DeleteAll`, '{"data": [1]}'],
      [403, 'PUT', `${ROOT}/state/host0/attr/CurrentHostState`, '{"data": "x"}'],
      [403, 'DELETE', `${ROOT}/state/host0`],
      [403, 'PUT', HOST_REQUEST, transition('Off'), { Origin: 'https://example.com' }],
      [403, 'PUT', HOST_REQUEST, transition('Off'), { Origin: 'null' }],
      [403, 'POST', '/login', '{}', { Origin: 'https://example.com', Host: 'example.com' }],
      [404, 'GET', '/redfish/v1'],
      [404, 'GET', '/state/host0'],
      [404, 'GET', `${ROOT}/%E0%A4%A/__proto__`],
      [404, 'GET', `${ROOT}/state/host0/attr/constructor`],
      [404, 'POST', `${ROOT}/logging/action/toString`, '{"data": []}'],
      [405, 'POST', HOST_REQUEST, transition('Off')],
      [413, 'PUT', HOST_REQUEST, big],
      [413, 'GET', HOST_REQUEST, big],
      [413, 'POST', '/login', big, { 'Transfer-Encoding': 'chunked' }],
    ];
    for (const [code, method, path, body, headers] of cases) {
      const { json, ...reply } = await request(method, path, body, {
        'X-Auth-Token': token,
        ...headers,
      });
      assert.deepEqual(
        [reply.code, json.status],
        [code, 'error'],
        `${method} ${path} ${body?.slice(0, 40)}`,
      );
      assert.match(json.data.description, /\w.*\.$/);
    }
    const own = { 'X-Auth-Token': token, Origin: server.url };
    assert.match(
      (await request('GET', `${ROOT}/state/host0`, undefined, own)).json.data.CurrentHostState,
      /Running/,
    );
  });

  it('serves 50 clients at once', async () => {
    const client = async (index: number) => {
      const own = { 'X-Auth-Token': await newToken() };
      const body = `{"data": ${500 + index}}`;
      const replies = [
        await request('PUT', `${ROOT}/control/host0/power_cap/attr/PowerCap`, body, own),
        await request('GET', `${ROOT}/sensors/enumerate`, undefined, own),
        await request('POST', '/logout', '', own),
        await request('GET', '/', undefined, own),
      ];
      return replies.map(({ code }) => code).join();
    };
    const outcomes = await Promise.all(Array.from({ length: 50 }, (_, index) => client(index)));
    assert.deepEqual(outcomes, Array(50).fill('200,200,200,401'));
  });
});

describe("the BMC's sessions", () => {
  it('take wrong passwords one at a time, and look at none while ten wait', async () => {
    const waits: (() => void)[] = [];
    const sessions = new BmcSessions('right', () => new Promise((resolve) => waits.push(resolve)));
    const guesses = Array.from({ length: 10 }, (_, i) => sessions.check('root', `${i}`));
    assert.equal(await sessions.check('root', 'right'), 'busy');
    assert.equal(waits.length, 1);
    waits[0]();
    assert.equal(await guesses[0], 'wrong');
    assert.equal(await sessions.check('root', 'right'), 'right');
  });

  it('are bounded, and the one unused for longest goes first', () => {
    const sessions = new BmcSessions('right');
    const [first, second] = Array.from({ length: MOST_SESSIONS }, () => sessions.open());
    sessions.use(first);
    sessions.open();
    assert.deepEqual([sessions.use(first), sessions.use(second)], [true, false]);
  });
});

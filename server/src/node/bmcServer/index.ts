// Serves the BMC over HTTPS, to this machine only. This folder is a bundle of its own, so it takes
// the BMC as a function, and imports nothing but types from the rest.
import { once } from 'node:events';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { generate } from 'selfsigned';
import { bmcApp, type RestAnswerer } from './app';
import type { BmcSessions } from './sessions';

export { BMC_USER, newSecret, BmcSessions } from './sessions';

const LOOPBACK = '127.0.0.1';
/** The kinds of name in a certificate's subjectAltName. */
const NAME_KIND = { dns: 2, ip: 7 } as const;

export interface BmcServer {
  readonly url: string;
  close(): Promise<void>;
}

/** Port 0 takes a free one. The certificate's key is never written anywhere. */
export async function serveBmc(
  answer: RestAnswerer,
  sessions: BmcSessions,
  port: number,
): Promise<BmcServer> {
  const altNames = [
    { type: NAME_KIND.dns, value: 'localhost' },
    { type: NAME_KIND.ip, ip: LOOPBACK },
  ];
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'spiseq bmc' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  const listener = getRequestListener(bmcApp(answer, sessions).fetch);
  const server = https.createServer({ cert, key }, listener).listen(port, LOOPBACK);
  await once(server, 'listening');
  const bound = server.address() as AddressInfo;
  return {
    url: `https://${bound.address}:${bound.port}`,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

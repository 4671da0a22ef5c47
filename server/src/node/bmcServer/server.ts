// Serves the BMC over HTTPS, to this machine only.
import { once } from 'node:events';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { generate } from 'selfsigned';
import type { ObjectSource } from '../../bmc/objects/tree';
import { bmcApp } from './app';
import type { Sessions } from './sessions';

const LOOPBACK = '127.0.0.1';
/** The kinds of name in a certificate's subjectAltName. */
const NAME_KIND = { dns: 2, ip: 7 } as const;

export interface BmcServer {
  readonly url: string;
  close(): Promise<void>;
}

/** Port 0 takes a free one. The certificate's key is never written anywhere. */
export async function serveBmc(
  source: ObjectSource,
  sessions: Sessions,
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
  const listener = getRequestListener(bmcApp(source, sessions).fetch);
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

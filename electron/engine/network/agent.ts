import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https, { type RequestOptions } from 'node:https';
import { isIP, isIPv6, type Socket } from 'node:net';
import { unescape as percentDecoded } from 'node:querystring';
import type { Duplex } from 'node:stream';
import tls, { type ConnectionOptions } from 'node:tls';
import { codeOf, IntrayError, messageOf } from '../../contract/failure.ts';
import { authorityAdvice, trustedAuthorities } from './authorities.ts';
import { proxyFor } from './proxy.ts';

const TUNNEL_TIMEOUT_MS = 8000;

/** Makes https connections as an office's network needs: through its proxy, and trusting its authorities. */
class OfficeAgent extends https.Agent {
  override createConnection(options: RequestOptions, done: (error: Error | null, socket: Duplex) => void): undefined {
    connect(options).then(
      (socket) => done(null, socket),
      (error) => done(error, undefined as never),
    );
  }
}

export const httpsAgent: https.Agent = new OfficeAgent({ keepAlive: true });

async function connect(options: RequestOptions): Promise<Duplex> {
  const [host, port] = [options.host ?? '', Number(options.port)];
  const secureContext = trustedAuthorities();
  const proxy = proxyFor(host, port);
  const socket = proxy && (await openTunnel(proxy, `${isIPv6(host) ? `[${host}]` : host}:${port}`));
  return tls.connect({ ...(options as ConnectionOptions), secureContext, socket });
}

/** A refusal is an error, so that the proxy's status is never taken for the server's. */
async function openTunnel(proxy: URL, target: string): Promise<Socket> {
  const { protocol, username, password } = proxy;
  const login = Buffer.from(percentDecoded(`${username}:${password}`)).toString('base64');
  const host = proxy.hostname.replace(/^\[|\]$/g, '');
  const options: RequestOptions & Pick<ConnectionOptions, 'secureContext'> = {
    host,
    port: proxy.port,
    // Node would expect the proxy to have the certificate of the Host header.
    servername: isIP(host) ? '' : host,
    secureContext: trustedAuthorities(),
    method: 'CONNECT',
    path: target,
    headers: { host: target, connection: 'keep-alive', ...(username && { 'proxy-authorization': `Basic ${login}` }) },
    agent: false,
  };
  const request = (protocol === 'https:' ? https : http).request(options).end();
  const timer = setTimeout(() => request.destroy(new Error('no answer')), TUNNEL_TIMEOUT_MS);
  const connected = once(request, 'connect').finally(() => clearTimeout(timer));
  const [{ statusCode = 0 }, socket] = (await connected.catch((error) => {
    const advice = authorityAdvice(error) ?? 'Check HTTPS_PROXY.';
    const cause = codeOf(error) || messageOf(error);
    throw new IntrayError('unreachable', `The proxy ${proxy.host} could not be reached (${cause}). ${advice}`);
  })) as [IncomingMessage, Socket];
  if (statusCode >= 200 && statusCode < 300) return socket;
  socket.destroy();
  const advice =
    statusCode === 407
      ? 'Check the user name and password in HTTPS_PROXY.'
      : 'Ask its admin to allow that, or add the host to NO_PROXY.';
  throw new IntrayError('unreachable', `The proxy ${proxy.host} refused ${target} (HTTP ${statusCode}). ${advice}`);
}

import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';

export const WEBHOOK_SECRET = `whsec_${Buffer.from('a secret of thirty-two bytes....').toString('base64')}`;

/**
 * An HTTP server on loopback that keeps its requests. `answer` gives `[status, headers, body]` for each, or nothing
 * to leave it hanging, and may be replaced at any time.
 */
export async function startReceiver(answer = (_request) => [204], tls = undefined) {
  const server = (tls ? https : http).createServer({ ...tls }, async (incoming, response) => {
    const request = { path: incoming.url, headers: incoming.headers, body: await text(incoming) };
    receiver.requests.push(request);
    const [status, headers, body] = receiver.answer(request) ?? [];
    if (status) response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const receiver = {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}/hook`,
    requests: [],
    answer,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return receiver;
}

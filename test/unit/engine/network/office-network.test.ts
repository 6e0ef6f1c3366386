import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { selfSigned } from '../../../support/certificate.ts';
import { startReceiver, WEBHOOK_SECRET } from '../../../support/receiver.ts';
import { startS3 } from '../../../support/s3-server.ts';
import { Workspace } from '../../../support/workspace.ts';

const TLS = selfSigned();

/** Wants a password, and tunnels only to the given port of this machine. */
async function startProxy(port, tls) {
  const tunnels = [];
  const server = (tls ? https : http).createServer({ ...tls }).on('connect', ({ url, headers }, client) => {
    if (headers['proxy-authorization'] !== `Basic ${btoa('desk:p@ss')}`) return client.end('HTTP/1.1 407 No\r\n\r\n');
    tunnels.push(url);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(client, connect(port, '127.0.0.1'), client, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { tunnels, url: `${tls ? 'https' : 'http'}://desk:p%40ss@127.0.0.1:${server.address().port}` };
}

function office(workspace, proxy) {
  const AWS_CA_BUNDLE = workspace.write('office.pem', TLS.cert);
  return { AWS_CA_BUNDLE, HTTPS_PROXY: proxy.url, NO_PROXY: '', https_proxy: undefined, no_proxy: undefined };
}

test.each([
  ['http', undefined],
  ['https', TLS],
])('an export and an import go through an %s proxy, unless NO_PROXY names the host', async (_, tls) => {
  const [s3, desk, records] = [await startS3(TLS), new Workspace(), new Workspace()];
  onTestFinished(s3.close);
  const proxy = await startProxy(s3.port, tls);
  const env = { ...s3.env, ...office(desk, proxy) };
  await desk.json('add', desk.write('a.txt', 'a'), '--no-text');
  expect(await desk.run(['export', 's3://records/a.zip', '--format', 'zip'], { env })).toMatchObject({ status: 0 });
  expect(new Set(proxy.tunnels.splice(0))).toEqual(new Set([`127.0.0.1:${s3.port}`]));

  await records.run(['import', 's3://records/a.zip', '--no-text'], { env: { ...env, NO_PROXY: '127.0.0.1' } });
  expect([await records.items(), proxy.tunnels]).toEqual([await desk.items(), []]);

  const { stderr } = await records.run(['import', 's3://records/a.zip'], {
    env: { ...env, AWS_CA_BUNDLE: '', NO_PROXY: '*' },
  });
  expect(stderr).toMatch(/unknown authority.*AWS_CA_BUNDLE/);
});

test('a webhook goes through the proxy, and each wrong setting is named', async () => {
  const [receiver, workspace] = [await startReceiver(undefined, TLS), new Workspace()];
  onTestFinished(receiver.close);
  const { port, host } = new URL(receiver.url);
  const proxy = await startProxy(Number(port));
  const env = office(workspace, proxy);
  await workspace.json('webhook', 'add', receiver.url, '--secret-file', workspace.write('secret', WEBHOOK_SECRET));
  await workspace.json('add', workspace.write('a.txt', 'a'), '--no-text');
  const deliver = async (changed) =>
    (await workspace.run(['webhook', 'deliver', '--now', '--json'], { env: { ...env, ...changed } })).lines[0];

  for (const [changed, words] of [
    [{ HTTPS_PROXY: proxy.url.replace('p%40ss', 'wrong') }, /HTTP 407.*password in HTTPS_PROXY/],
    [{ AWS_CA_BUNDLE: '' }, /unknown authority/],
    [{ AWS_CA_BUNDLE: workspace.write('empty.pem', 'nothing') }, /empty\.pem, which gave no certificates/],
  ]) {
    expect(await deliver(changed)).toMatchObject({ status: null, message: expect.stringMatching(words) });
  }
  const AWS_CA_BUNDLE = workspace.write('office.cer', new X509Certificate(TLS.cert).raw);
  expect(await deliver({ AWS_CA_BUNDLE })).toMatchObject({ outcome: 'delivered' });
  expect([receiver.requests.length, proxy.tunnels]).toEqual([1, [host, host]]);
});

test('a tunnel does not excuse a certificate for another host', async () => {
  const other = selfSigned([127, 0, 0, 2]);
  const [receiver, workspace] = [await startReceiver(undefined, other), new Workspace()];
  onTestFinished(receiver.close);
  const proxy = await startProxy(Number(new URL(receiver.url).port));
  const env = { ...office(workspace, proxy), AWS_CA_BUNDLE: workspace.write('other.pem', other.cert) };
  await workspace.json('webhook', 'add', receiver.url, '--secret-file', workspace.write('secret', WEBHOOK_SECRET));
  await workspace.json('add', workspace.write('a.txt', 'a'), '--no-text');
  const { lines } = await workspace.run(['webhook', 'deliver', '--json'], { env });
  expect([lines[0].message, receiver.requests]).toEqual([expect.stringContaining('ALTNAME'), []]);
});

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import {
  CreateBucketCommand,
  GetObjectCommand,
  ListMultipartUploadsCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { inject, onTestFinished } from 'vitest';

export const CREDENTIALS = { accessKeyId: 'office:desk', secretAccessKey: 'desk-secret' };

process.env.AWS_EC2_METADATA_DISABLED = 'true';
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

/** A new bucket. The test reaches it directly; the command line reaches it through a proxy that can cut connections. */
export async function newBucket() {
  const Bucket = `test-${randomUUID()}`;
  const client = new S3Client({
    endpoint: `http://127.0.0.1:${inject('s3Port')}`,
    region: 'us-east-1',
    credentials: CREDENTIALS,
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
  });
  await client.send(new CreateBucketCommand({ Bucket }));
  const proxy = await startProxy();

  /** Whatever AWS settings the developer has are left out, so nothing but this server is ever contacted. */
  const settingsFor = (workspace) => ({
    ...Object.fromEntries(
      Object.keys(process.env)
        .filter((name) => name.startsWith('AWS_'))
        .map((name) => [name, undefined]),
    ),
    AWS_CONFIG_FILE: workspace.path('aws-config'),
    AWS_SHARED_CREDENTIALS_FILE: workspace.path('aws-credentials'),
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ENDPOINT_URL: proxy.url,
    AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
    AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
  });

  return {
    proxy,
    at: (key) => `s3://${Bucket}/${key}`,
    run: (workspace, args, env = {}) =>
      workspace.run([...args, '--json'], { env: { ...settingsFor(workspace), ...env } }),
    put: (Key, Body, Metadata = {}) => client.send(new PutObjectCommand({ Bucket, Key, Body, Metadata })),
    get: async (Key) =>
      Buffer.from(await (await client.send(new GetObjectCommand({ Bucket, Key }))).Body.transformToByteArray()),
    keys: async () => ((await client.send(new ListObjectsV2Command({ Bucket }))).Contents ?? []).map(({ Key }) => Key),
    openUploads: async () => (await client.send(new ListMultipartUploadsCommand({ Bucket }))).Uploads ?? [],
  };
}

/** `before` sees each request first, and may return how many bytes of the answer to let through before cutting it. */
async function startProxy() {
  const server = createServer(async (incoming, response) => {
    const { method, url: path, headers } = incoming;
    proxy.requests.push({ method, path, headers });
    let allowance = (await proxy.before({ method, path, headers })) ?? Infinity;
    if (allowance === 0) return incoming.destroy();
    const upstream = request(
      { host: '127.0.0.1', port: inject('s3Port'), method, path, headers, agent: false },
      async (answer) => {
        response.writeHead(answer.statusCode, answer.headers);
        for await (const chunk of answer) {
          const passed = chunk.subarray(0, allowance);
          proxy.bytesServed += passed.length;
          allowance -= passed.length;
          await new Promise((resolve) => response.write(passed, resolve));
          if (allowance === 0 || response.destroyed) return response.destroy();
        }
        response.end();
      },
    );
    incoming.pipe(upstream.on('error', () => response.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  const proxy = {
    url: `http://127.0.0.1:${server.address().port}`,
    requests: [],
    bytesServed: 0,
    before: () => undefined,
    close,
  };
  return proxy;
}

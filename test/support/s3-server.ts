import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';

const md5 = (bytes) => createHash('md5').update(bytes).digest('base64');
const refusal = (status, code) => [status, {}, `<Error><Code>${code}</Code><Message>${code}</Message></Error>`];

/**
 * One bucket on loopback, with as much of the S3 API as Intray uses. Like a bucket under Object Lock, it refuses bytes
 * without a checksum. `fault` sees each request, and may return `[status, code]`, or 'lose-reply'.
 */
export async function startS3(tls = undefined) {
  const uploads = new Map();

  function read(key, { range }) {
    const { bytes, metadata, isArchived } = store.objects.get(key) ?? {};
    if (!bytes) return refusal(404, 'NoSuchKey');
    if (isArchived) return refusal(403, 'InvalidObjectState');
    const [start, end] = range.match(/\d+/g).map(Number);
    const part = bytes.subarray(start, end + 1);
    return [206, { ...metadata, 'content-range': `bytes ${start}-${start + part.length - 1}/${bytes.length}` }, part];
  }

  function list(prefix) {
    const keys = [...store.objects.keys()].filter((key) => key.startsWith(prefix)).sort();
    const entry = (key) => `<Contents><Key>${key}</Key><Size>${store.objects.get(key).bytes.length}</Size></Contents>`;
    return [200, {}, `<ListBucketResult>${keys.map(entry).join('')}</ListBucketResult>`];
  }

  function answer({ method, key, query, headers, body }) {
    const metadata = Object.fromEntries(Object.entries(headers).filter(([name]) => name.startsWith('x-amz-meta-')));
    const upload = uploads.get(query.get('uploadId'));
    if (store.isWriteOnly && (method === 'GET' || method === 'DELETE')) return refusal(403, 'AccessDenied');
    if (method === 'GET') return query.has('list-type') ? list(query.get('prefix')) : read(key, headers);
    if (method === 'PUT' && headers['content-md5'] !== md5(body)) return refusal(400, 'InvalidRequest');
    if (query.has('uploads')) {
      const id = randomUUID();
      uploads.set(id, { metadata, parts: [] });
      return [200, {}, `<InitiateMultipartUploadResult><UploadId>${id}</UploadId></InitiateMultipartUploadResult>`];
    }
    if (query.has('uploadId') && !upload) return refusal(404, 'NoSuchUpload');
    if (method === 'DELETE') {
      if (upload) uploads.delete(query.get('uploadId'));
      else store.objects.delete(key);
      return [204];
    }
    if (query.has('partNumber')) {
      upload.parts[query.get('partNumber') - 1] = body;
      return [200, { etag: '"part"' }];
    }
    if (headers['if-none-match'] && store.objects.has(key)) return refusal(412, 'PreconditionFailed');
    store.objects.set(key, upload ? { ...upload, bytes: Buffer.concat(upload.parts) } : { metadata, bytes: body });
    uploads.delete(query.get('uploadId'));
    return [200, {}, upload && '<CompleteMultipartUploadResult><ETag>"all"</ETag></CompleteMultipartUploadResult>'];
  }

  const server = (tls ? https : http).createServer({ ...tls }, async (incoming, response) => {
    const { pathname, searchParams: query } = new URL(incoming.url, 'http://localhost');
    const key = decodeURIComponent(pathname.replace(/^\/[^/]*\/?/, ''));
    const request = { method: incoming.method, key, query, headers: incoming.headers, body: await buffer(incoming) };
    store.requests.push(request);
    const fault = store.fault(request);
    const [status, headers, body] = Array.isArray(fault) ? refusal(...fault) : answer(request);
    if (fault === 'lose-reply') response.destroy();
    else response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const store = {
    port,
    /** With these, none of the developer's AWS settings applies, and nothing but this server is contacted. */
    env: {
      ...Object.fromEntries(
        Object.keys(process.env).flatMap((name) => (/^AWS_/.test(name) ? [[name, undefined]] : [])),
      ),
      AWS_CONFIG_FILE: 'no-such-file',
      AWS_SHARED_CREDENTIALS_FILE: 'no-such-file',
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_ENDPOINT_URL: `${tls ? 'https' : 'http'}://127.0.0.1:${port}`,
      AWS_ACCESS_KEY_ID: 'desk',
      AWS_SECRET_ACCESS_KEY: 'desk-secret',
    },
    put(key, bytes, metadata = {}) {
      const headers = Object.entries(metadata).map(([name, value]) => [`x-amz-meta-${name}`, value]);
      store.objects.set(key, { bytes: Buffer.from(bytes), metadata: Object.fromEntries(headers) });
    },
    reset: () => Object.assign(store, { objects: new Map(), requests: [], isWriteOnly: false, fault: () => undefined }),
    close: () => server.close().closeAllConnections(),
  };
  return store.reset();
}

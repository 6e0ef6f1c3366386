import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';

const CONFIG: S3ClientConfig = {
  // Most S3-compatible stores reject the SDK's streaming checksums. Request bodies are signed by their SHA-256 anyway.
  requestChecksumCalculation: 'WHEN_REQUIRED',
  responseChecksumValidation: 'WHEN_REQUIRED',
  followRegionRedirects: true,
  requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
};

let client: Promise<S3Client> | undefined;

/** Set up from the usual AWS variables and profiles. */
export function s3Client(): Promise<S3Client> {
  client ??= createClient();
  return client;
}

async function createClient(): Promise<S3Client> {
  // A desk is no EC2 instance: nothing asks the network for credentials unless an admin sets this to false.
  process.env.AWS_EC2_METADATA_DISABLED ??= 'true';
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const region = await new S3Client(CONFIG).config.region().catch(() => 'us-east-1');
  const created = new S3Client({ ...CONFIG, region });

  // Decided here, because only here is it known whether a variable or a profile named an endpoint.
  const { endpointProvider } = created.config;
  created.config.endpointProvider = (parameters, context) =>
    endpointProvider({ ...parameters, ForcePathStyle: parameters.Endpoint !== undefined }, context);
  return created;
}

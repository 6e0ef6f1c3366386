import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import { codeOf, type FailureCode, IntrayError, messageOf } from '../../contract/failure.ts';
import { httpsAgent } from '../network/agent.ts';
import { authorityAdvice } from '../network/authorities.ts';
import { type Address, formatAddress } from './address.ts';

const BAD_CREDENTIALS = /^(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken)$/;
const ARCHIVED = 'InvalidObjectState';

const CONFIG: S3ClientConfig = {
  // Most S3-compatible stores reject the SDK's streaming checksums. Uploads carry Content-MD5 instead.
  requestChecksumCalculation: 'WHEN_REQUIRED',
  responseChecksumValidation: 'WHEN_REQUIRED',
  followRegionRedirects: true,
  requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000, httpsAgent },
  // `send` tries again itself, since it must know which tries went unanswered.
  maxAttempts: 1,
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

/** Undefined if no answer came. */
export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

/** Explains an error of the SDK or of the connection. A cancellation stays as it is. */
export function s3Error(error: unknown, address: Address): Error {
  if (error instanceof IntrayError || (error instanceof Error && error.name === 'AbortError')) return error;
  const [code, text] = explain(error, address);
  return new IntrayError(code, `${formatAddress(address)}: ${text}`, { cause: error });
}

/** Whether an explained error says that the object is there, but in cold storage. */
export function isArchived(error: unknown): boolean {
  return ((error as Error).cause as Error | undefined)?.name === ARCHIVED;
}

/** For `.catch`. */
export function throwFor(address: Address): (error: unknown) => never {
  return (error) => {
    throw s3Error(error, address);
  };
}

function explain(error: unknown, { Bucket }: Address): [FailureCode, string] {
  const { name } = error as Error;
  const status = statusOf(error);
  if (name === 'CredentialsProviderError') {
    return [
      'access-denied',
      'no credentials were found. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.',
    ];
  }
  if (BAD_CREDENTIALS.test(name)) {
    return [
      'access-denied',
      `the server refused the credentials (${name}). Check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or the profile.`,
    ];
  }
  if (name === 'RequestTimeTooSkewed')
    return ['access-denied', "this computer's clock is too far from the server's. Set it right."];
  if (name === 'NoSuchBucket')
    return ['no-such-bucket', `there is no bucket named ${Bucket}. Check the name and AWS_ENDPOINT_URL.`];
  if (name === ARCHIVED) {
    return [
      'refused',
      'the object is archived in Glacier or another cold storage class. Restore it there, and try again when that is done.',
    ];
  }
  if (status === 404) return ['not-found', 'there is no such object. Check the key; a prefix must end with /.'];
  if (status === 401 || status === 403)
    return ['access-denied', "these credentials may not do that. Check the bucket's policy."];
  if (status === 412) return ['source-changed', 'the object was replaced while it was read. Try again.'];
  if (status !== undefined)
    return ['refused', `the server answered ${status} (${name}: ${messageOf(error)}). Try again, or ask its admin.`];
  const cause = messageOf(error) || codeOf(error);
  const advice = authorityAdvice(error) ?? 'Check AWS_ENDPOINT_URL and the network.';
  return ['unreachable', `the server could not be reached (${cause}). ${advice}`];
}

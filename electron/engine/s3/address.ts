import { IntrayError } from '../../contract/failure.ts';

const SCHEME = 's3://';

/** In the SDK's spelling, so that it spreads into a command. */
export interface Address {
  Bucket: string;
  Key: string;
}

export function isS3Address(text: string): boolean {
  return text.startsWith(SCHEME);
}

/** The key is taken as it stands, with no percent-decoding, as the AWS command line takes it. */
export function parseAddress(text: string): Address {
  const [Bucket = '', ...segments] = text.slice(SCHEME.length).split('/');
  if (!/^[\w.-]+$/.test(Bucket)) throw new IntrayError('usage', `${text} names no bucket. Give s3://bucket/key.`);
  return { Bucket, Key: segments.join('/') };
}

export function formatAddress({ Bucket, Key }: Address): string {
  return `${SCHEME}${Bucket}/${Key}`;
}

export function isPrefix({ Key }: Address): boolean {
  return Key === '' || Key.endsWith('/');
}

export function asPrefix(address: Address): Address {
  return isPrefix(address) ? address : { ...address, Key: `${address.Key}/` };
}

import { setTimeout } from 'node:timers/promises';
import type { S3Client } from '@aws-sdk/client-s3';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import { s3Client, statusOf } from './client.ts';

/** Between tries of a request that the server did not answer. */
const BRIEF_PAUSES_MS = [100, 500, 1500, 3000];
/** Once the server has said that it is busy: at least a minute and a half in all. */
const LONG_PAUSES_MS = [200, 500, 1000, 2000, 4000, 8000, ...Array<number>(8).fill(10_000)];

const BUSY_STATUSES = [429, 500, 502, 503, 504];
const BUSY_NAMES = /^(RequestTimeout|ConditionalRequestConflict|OperationAborted)$/;
const LOST_CONNECTION = /^(ECONN|EPIPE|ETIMEDOUT|EHOST|ENET|ENOTFOUND|EAI_AGAIN)/;

export type Request<T> = (client: S3Client, options: { abortSignal?: AbortSignal }) => Promise<T>;

export interface SendOptions {
  signal?: AbortSignal;
  /** For tidying up, which nobody should have to wait for. */
  brief?: boolean;
  /** Called for a failed try that the server may have carried out all the same. */
  onDoubt?: () => void;
}

/** Makes a request, and makes it again while the server is busy or the connection drops. */
export async function send<T>(request: Request<T>, { signal, brief, onDoubt }: SendOptions = {}): Promise<T> {
  const client = await s3Client();
  let pauses = BRIEF_PAUSES_MS;
  for (let failures = 0; ; failures += 1) {
    try {
      return await request(client, { abortSignal: signal });
    } catch (error) {
      const status = statusOf(error);
      const isBusy = BUSY_STATUSES.includes(status ?? 0) || BUSY_NAMES.test((error as Error).name);
      if (isBusy && !brief) pauses = LONG_PAUSES_MS;
      const pause = pauses[failures];
      if (pause === undefined || !(isBusy || isLost(error) || isClockCorrected(error))) throw error;
      if (isLost(error) || status === 500 || status === 502 || status === 504) onDoubt?.();
      // At random, so that desks do not all come back at the same moment.
      await setTimeout(pause * (1 + Math.random() / 4), undefined, { signal });
    }
  }
}

function isLost(error: unknown): boolean {
  if (error instanceof IntrayError) return error.code === 'unreachable';
  return (error as Error).name === 'TimeoutError' || LOST_CONNECTION.test(codeOf(error));
}

/** The SDK has learnt the server's time from a refusal, and signs the next try with it. */
function isClockCorrected(error: unknown): boolean {
  return (error as { $metadata?: { clockSkewCorrected?: boolean } }).$metadata?.clockSkewCorrected === true;
}

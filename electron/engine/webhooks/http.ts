import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { codeOf, IntrayError, messageOf } from '../../contract/failure.ts';
import { httpsAgent } from '../network/agent.ts';
import { authorityAdvice } from '../network/authorities.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const LARGEST_JSON_BYTES = 1024 * 1024;

export interface RequestLimits {
  timeoutSeconds: number;
  signal?: AbortSignal;
}

/** The address in its normal form, if Intray may send mail's metadata there. */
export function checkedUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password) {
    throw new IntrayError(
      'usage',
      'The address holds a user name or password. Leave them out: secrets come from files.',
    );
  }
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && LOOPBACK.test(url.hostname))) return url.href;
  throw new IntrayError('usage', `${text} is not an https address. Plain http is allowed only to this machine.`);
}

/**
 * Follows no redirect, since that would send a signed event to a place that no admin chose. The caller reads or
 * destroys the answer.
 */
export async function post(
  url: string,
  headers: Record<string, string>,
  body: string,
  limits: RequestLimits,
): Promise<IncomingMessage> {
  const timeout = AbortSignal.timeout(Math.ceil(limits.timeoutSeconds * 1000));
  const signal = limits.signal ? AbortSignal.any([timeout, limits.signal]) : timeout;
  const target = checkedUrl(url);
  const options = { method: 'POST', headers: { 'user-agent': 'Intray', accept: '*/*', ...headers }, signal };
  try {
    // Plain http stays on this machine, so it never goes to a proxy.
    const request = target.startsWith('https:')
      ? https.request(target, { ...options, agent: httpsAgent })
      : http.request(target, { ...options, agent: false });
    // An error after the answer has begun reaches whoever reads that.
    request.on('error', () => {}).end(body);
    const [response] = await once(request, 'response', { signal });
    return response;
  } catch (error) {
    if (error instanceof IntrayError) throw error;
    const { host } = new URL(url);
    if (timeout.aborted)
      throw new IntrayError('unreachable', `${host} did not answer within ${limits.timeoutSeconds} seconds.`);
    const message = `${host} could not be reached (${codeOf(error) || messageOf(error)}). ${authorityAdvice(error) ?? ''}`;
    throw new IntrayError('unreachable', message.trimEnd());
  }
}

/** The fields of an answer in JSON; none if it is anything else, or is cut short. */
export async function fieldsOf(response: IncomingMessage): Promise<Record<string, unknown>> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of response) {
      size += chunk.length;
      if (size > LARGEST_JSON_BYTES) return {};
      chunks.push(chunk);
    }
    return Object(JSON.parse(new TextDecoder().decode(Buffer.concat(chunks))));
  } catch {
    return {};
  }
}

import { codeOf, IntrayError, messageOf } from '../../contract/failure.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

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

/** Follows no redirect, since that would send a signed event to a place that no admin chose. */
export async function post(
  url: string,
  headers: Record<string, string>,
  body: string,
  limits: RequestLimits,
): Promise<Response> {
  const timeout = AbortSignal.timeout(Math.ceil(limits.timeoutSeconds * 1000));
  const signal = limits.signal ? AbortSignal.any([timeout, limits.signal]) : timeout;
  const target = checkedUrl(url);
  try {
    return await fetch(target, {
      method: 'POST',
      headers: { 'user-agent': 'Intray', ...headers },
      body,
      redirect: 'manual',
      signal,
    });
  } catch (error) {
    const { host } = new URL(url);
    if (timeout.aborted)
      throw new IntrayError('unreachable', `${host} did not answer within ${limits.timeoutSeconds} seconds.`);
    const { cause } = error as Error;
    const message = `${host} could not be reached (${codeOf(cause) || messageOf(cause ?? 'no request was made')}).`;
    throw new IntrayError('unreachable', message);
  }
}

import { unwrap } from '../electron/contract/failure.ts';
import type { Bridge, PageChannel, Requests, ResultOf } from '../electron/contract/ipc.ts';
import { showError } from './state/notices.ts';

declare global {
  interface Window {
    intray: Bridge;
  }
}

export const { listen, addFiles } = window.intray;

export async function request<C extends PageChannel>(
  channel: C,
  ...[argument]: Parameters<Requests[C]>
): Promise<ResultOf<C>> {
  return unwrap(await window.intray.request(channel, argument));
}

/** A request whose only answer worth showing is a failure. */
export function tell<C extends PageChannel>(channel: C, ...argument: Parameters<Requests[C]>): void {
  request(channel, ...argument).catch(showError);
}

/** Sends the errors that nothing catches to the log. */
export function logErrors(): void {
  function logError(error: unknown): void {
    const { name = '', message = '', stack = '' } = Object(error);
    void window.intray.request('log-error', { name, message, stack });
  }
  addEventListener('error', ({ error }) => logError(error));
  addEventListener('unhandledrejection', ({ reason }) => logError(reason));
}

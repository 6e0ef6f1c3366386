import { type IpcMainInvokeEvent, ipcMain, type WebContents } from 'electron';
import * as v from 'valibot';
import { PAGE_URL } from '../../contract/addresses.ts';
import { IntrayError } from '../../contract/failure.ts';
import type { ArgumentOf, Channel, ResultOf } from '../../contract/ipc.ts';
import { replyOf } from '../reply.ts';
import { ARGUMENT_SCHEMAS } from './argument-schemas.ts';

export type Handlers = { [C in Channel]: (argument: ArgumentOf<C>) => ResultOf<C> | Promise<ResultOf<C>> };

/** Answers requests from the top frame of `page` alone, and only those whose argument fits its schema. */
export function routeRequests(page: WebContents, handlers: Handlers): void {
  function route<C extends Channel>(channel: C): void {
    ipcMain.handle(channel, (event, argument: unknown) =>
      replyOf('do that', () => {
        if (!isFrom(page, event)) throw new IntrayError('refused', `Only Intray’s own page may ask for ${channel}.`);
        const parsed = v.safeParse<v.GenericSchema<ArgumentOf<C>>>(ARGUMENT_SCHEMAS[channel], argument);
        // The schema's own message would quote the value, which may be a secret.
        if (!parsed.success) throw new IntrayError('usage', `The request ${channel} was malformed.`);
        return handlers[channel](parsed.output);
      }),
    );
  }
  for (const channel of Object.keys(ARGUMENT_SCHEMAS)) route(channel as Channel);
}

function isFrom(page: WebContents, { sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return sender === page && senderFrame?.parent === null && senderFrame.url === PAGE_URL;
}

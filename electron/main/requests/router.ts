import { type IpcMainInvokeEvent, ipcMain, type WebContents } from 'electron';
import * as v from 'valibot';
import { PAGE_URL } from '../../contract/addresses.ts';
import { IntrayError } from '../../contract/failure.ts';
import type { ArgumentOf, ResultOf } from '../../contract/ipc.ts';
import { MAIN_REQUESTS } from '../../contract/ipc.ts';
import { EDITS, QUERIES } from '../../contract/operations.ts';
import type { Signature } from '../../contract/signature.ts';
import { replyOf } from '../../engine/system-errors.ts';
import type { EngineSupervisor } from '../engine-client/supervisor.ts';

export type MainHandlers = {
  [C in keyof typeof MAIN_REQUESTS]: (argument: ArgumentOf<C>) => ResultOf<C> | Promise<ResultOf<C>>;
};

/** Answers requests from the top frame of `page` alone, and only those whose argument fits its schema. */
export function routeRequests(page: WebContents, engine: EngineSupervisor, handlers: MainHandlers): void {
  function route<C extends string>(table: Record<C, Signature>, answer: (channel: C, input: never) => unknown): void {
    for (const channel of Object.keys(table) as C[]) {
      ipcMain.handle(channel, (event, argument: unknown) =>
        replyOf('do that', () => {
          if (!isFrom(page, event)) throw new IntrayError('refused', `Only Intray’s own page may ask for ${channel}.`);
          const parsed = v.safeParse(table[channel].schema, argument);
          // The schema's own message would quote the value, which may be a secret.
          if (!parsed.success) throw new IntrayError('usage', `The request ${channel} was malformed.`);
          return answer(channel, parsed.output as never);
        }),
      );
    }
  }
  route(MAIN_REQUESTS, (channel, argument) => handlers[channel](argument));
  route({ ...QUERIES, ...EDITS }, (name, argument) => engine.call(name, argument));
}

function isFrom(page: WebContents, { sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return sender === page && senderFrame?.parent === null && senderFrame.url === PAGE_URL;
}

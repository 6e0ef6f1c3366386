import { type IpcMain, type IpcMainInvokeEvent, ipcMain, type WebContents } from 'electron';
import * as v from 'valibot';
import { PAGE_URL, SHELF_URL } from '../../contract/addresses.ts';
import { IntrayError } from '../../contract/failure.ts';
import type { ArgumentOf, Channel, ResultOf } from '../../contract/ipc.ts';
import { MAIN_REQUESTS, SHELF_REQUESTS } from '../../contract/ipc.ts';
import { EDITS, QUERIES } from '../../contract/operations.ts';
import type { Signature } from '../../contract/signature.ts';
import { replyOf } from '../../engine/system-errors.ts';
import type { EngineSupervisor } from '../engine-client/supervisor.ts';

type HandlersOf<Table> = {
  [C in keyof Table & Channel]: (argument: ArgumentOf<C>) => ResultOf<C> | Promise<ResultOf<C>>;
};
export type MainHandlers = HandlersOf<typeof MAIN_REQUESTS>;

/** The one page that is answered. */
interface Asker {
  page: WebContents;
  url: string;
}

export function routeRequests(page: WebContents, engine: EngineSupervisor, handlers: MainHandlers): void {
  const asker = { page, url: PAGE_URL };
  route(ipcMain, asker, MAIN_REQUESTS, (channel, argument) => handlers[channel](argument));
  route(ipcMain, asker, { ...QUERIES, ...EDITS }, (name, argument) => engine.call(name, argument));
}

/** Whatever else the shelf asks for reaches the main window's routes, which refuse it. */
export function routeShelfRequests(page: WebContents, handlers: HandlersOf<typeof SHELF_REQUESTS>): void {
  route(page.ipc, { page, url: SHELF_URL }, SHELF_REQUESTS, (channel, argument) => handlers[channel](argument));
}

/** Answers requests from the top frame of the asker alone, and only those whose argument fits its schema. */
function route<C extends string>(
  ipc: IpcMain,
  asker: Asker,
  table: Record<C, Signature>,
  answer: (channel: C, input: never) => unknown,
): void {
  for (const channel of Object.keys(table) as C[]) {
    ipc.handle(channel, (event, argument: unknown) =>
      replyOf('do that', () => {
        if (!isFrom(asker, event)) throw new IntrayError('refused', `Only Intray’s own page may ask for ${channel}.`);
        const parsed = v.safeParse(table[channel].schema, argument);
        // The schema's own message would quote the value, which may be a secret.
        if (!parsed.success) throw new IntrayError('usage', `The request ${channel} was malformed.`);
        return answer(channel, parsed.output as never);
      }),
    );
  }
}

function isFrom({ page, url }: Asker, { sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return sender === page && senderFrame?.parent === null && senderFrame.url === url;
}

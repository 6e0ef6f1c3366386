import { workerData } from 'node:worker_threads';
import { Sender } from '../sender.ts';
import {
  CoGetInterfaceAndReleaseStream,
  OleGetClipboard,
  OleInitialize,
  OleUninitialize,
  type Pointer,
  SetEvent,
} from './api.ts';
import { acquire, check, Unknown } from './com.ts';
import { DataObject, endOperation, readOffer } from './data-object.ts';
import type { ReaderJob } from './reader.ts';

async function read({ port, drop }: ReaderJob): Promise<void> {
  check(OleInitialize(null));
  const hold = drop?.hold;
  const sender = new Sender(port, hold && { byteCount: hold.byteCount, release: () => SetEvent(hold.event) });
  let data: Pointer | undefined;
  const complete = await sender.send(() => {
    data = acquire((result) =>
      drop ? CoGetInterfaceAndReleaseStream(drop.marshalled, DataObject.id, result) : OleGetClipboard(result),
    );
    return readOffer(data);
  });
  if (data) {
    if (drop?.asynchronous) endOperation(data, complete);
    Unknown.release(data);
  }
  OleUninitialize();
}

void read(workerData);

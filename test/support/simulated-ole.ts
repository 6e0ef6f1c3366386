// Takes the place of load-ole.ts in a test's copy of the app. Only the Win32 calls are missing: the descriptor is parsed
// and the contents are sent and received by the shipped code. The Wine tests cover the calls themselves.
import { MessageChannel } from 'node:worker_threads';
import { parseDescriptor, WIDE_NAMES } from '../../electron/ole/descriptor.ts';
import { receive } from '../../electron/ole/receiver.ts';
import { Sender } from '../../electron/ole/sender.ts';

/** All bytes are base64. `contents` holds, by `lindex`, the `chunks` and then perhaps an `error`. */
function transferOf({ descriptor, contents, paths }) {
  const { port1, port2 } = new MessageChannel();
  const virtualFiles = () => ({
    descriptor: parseDescriptor(Buffer.from(descriptor, 'base64'), WIDE_NAMES),
    *contents({ index }) {
      const { chunks = [], error } = contents[index];
      for (const chunk of chunks) yield Buffer.from(chunk, 'base64');
      if (error) throw new Error(error);
    },
  });
  const finished = new Sender(port2).send(() => (paths ? { paths } : virtualFiles()));
  return { finished, transfer: receive(port1, { label: 'The transfer', silenceMilliseconds: 600_000 }) };
}

const outlook = {
  listener: undefined,
  clipboard: { paths: [] },
  hover: (over) => outlook.listener.onHover(over),
  /** Resolves when the app lets go of the source. */
  drop(offer) {
    const { transfer, finished } = transferOf(offer);
    outlook.listener.onDrop(transfer);
    outlook.hover(false);
    return finished;
  },
};
globalThis.outlook = outlook;

export const loadOle = async () => ({
  readClipboard: () => transferOf(outlook.clipboard).transfer,
  wrapDropTarget(_window, listener) {
    outlook.listener = listener;
    return () => {
      outlook.listener = undefined;
    };
  },
});

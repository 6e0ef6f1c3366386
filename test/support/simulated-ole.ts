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

const CORNER = { left: 1, bottom: 1 };

/** The drop target of each wrapped window, the main one first. */
const listeners = [];

const outlook = {
  listeners,
  clipboard: { paths: [] },
  /** `facts` are what the source would say of itself. */
  enter: (facts) => listeners[0].onOffer(() => facts),
  hover: (point = CORNER, window = 0) => listeners[window].onHover(point),
  /** Resolves when the app lets go of the source. */
  drop(offer, point = CORNER, window = 0) {
    const { transfer, finished } = transferOf(offer);
    listeners[window].onDrop(point, () => transfer);
    outlook.hover(null, window);
    return finished;
  },
};
globalThis.outlook = outlook;

export const loadOle = async () => ({
  readClipboard: () => transferOf(outlook.clipboard).transfer,
  wrapDropTarget(_window, listener) {
    listeners.push(listener);
    return () => listeners.splice(listeners.indexOf(listener), 1);
  },
});

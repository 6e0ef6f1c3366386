import type { TextSink } from '../text-sink.ts';

const HEADER_BYTES = 8;
const CONTAINER = 0xf;
const FIELD_PLACEHOLDER = '*';
/** Record types of MS-PPT. */
const RECORD = { mainMaster: 0x03f8, wideText: 0x0fa0, narrowText: 0x0fa8 };

export function readPpt(records: Buffer, sink: TextSink): void {
  for (let position = 0; position + HEADER_BYTES <= records.length; ) {
    const isContainer = (records.readUInt16LE(position) & CONTAINER) === CONTAINER;
    const type = records.readUInt16LE(position + 2);
    const start = position + HEADER_BYTES;
    const end = start + records.readUInt32LE(position + 4);
    if (type === RECORD.wideText || type === RECORD.narrowText) {
      const text = records.toString(type === RECORD.wideText ? 'utf16le' : 'latin1', start, end);
      if (text !== FIELD_PLACEHOLDER) sink.write(`${text.replace(/[\r\v]/g, '\n')}\n`);
    }
    // A master holds only placeholders.
    position = isContainer && type !== RECORD.mainMaster ? start : end;
  }
}

import msgreader, { type AttachmentData, type FieldsData, type ParserConfig } from '@kenjiuno/msgreader';
import { logged } from '../../log.ts';
import { viewOf } from '../compound-file/structures.ts';

// Node gives a CommonJS package's whole exports as its default; bundlers differ.
const MsgReader = (msgreader as unknown as { default?: typeof msgreader }).default ?? msgreader;

/** msgreader trusts its input: give it a file that we wrote, or run it where it can be stopped. */
export function runMsgReader(
  file: Buffer,
  config: ParserConfig,
): { data: FieldsData; attachment(of: FieldsData): AttachmentData } {
  const reader = new MsgReader(viewOf(file));
  reader.parserConfig = config;
  // It prints what it cannot parse, and standard output belongs to --json.
  const { debug } = console;
  console.debug = logged('msgreader passed over a property');
  try {
    return { data: reader.getFileData(), attachment: (of) => reader.getAttachment(of) };
  } finally {
    console.debug = debug;
  }
}

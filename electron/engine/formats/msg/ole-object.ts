import type { Storage } from '../compound-file/structures.ts';
import { writeCompoundFile } from '../compound-file/write-compound-file.ts';
import type { Part } from '../format.ts';

type OleFile = Pick<Part, 'placedInBody'> & { bytes: Buffer; name?: string };

const EMBEDDED_FILE = 0x0003_0000;

/** The file inside an OLE object, or else the object itself, which for an older Word or Excel file is that file. */
export function fileOfOleObject(object: Storage, decodeAnsi: (bytes: Buffer) => string): OleFile {
  const streams = new Map(Array.from(object.streams, ([name, stream]) => [name.toLowerCase(), stream]));
  const native = streams.get('\u0001ole10native')?.read();
  const packaged = native && unpackage(native, decodeAnsi);
  if (packaged) return packaged;
  // Paint keeps a bare bitmap there.
  if (native?.toString('latin1', 4, 6) === 'BM') return { bytes: native.subarray(4), placedInBody: true };

  const contents = streams.get('contents')?.read();
  if (contents?.length) return { bytes: contents, placedInBody: true };
  const document = (streams.get('package') ?? streams.get('package_stream'))?.read();
  return { bytes: document?.length ? document : writeCompoundFile(object) };
}

/**
 * What Windows' Packager writes: a size, a version, a label, the source's path, a kind, a temporary path and the
 * bytes; and since Windows Vista the temporary path, the label and the source again in UTF-16.
 */
function unpackage(native: Buffer, decodeAnsi: (bytes: Buffer) => string): OleFile | null {
  const labelEnd = native.indexOf(0, 6);
  const sourceEnd = native.indexOf(0, labelEnd + 1);
  if (labelEnd < 0 || sourceEnd < 0 || sourceEnd + 5 > native.length) return null;
  if (native.readUInt16LE(4) !== 2 || native.readUInt32LE(sourceEnd + 1) !== EMBEDDED_FILE) return null;

  let position = sourceEnd + 5;
  const counted = (unitBytes: number): Buffer | undefined => {
    if (position + 4 > native.length) return undefined;
    const start = position + 4;
    position = start + native.readUInt32LE(position) * unitBytes;
    return position > native.length ? undefined : native.subarray(start, position);
  };
  const [, bytes, , wideLabel, wideSource] = [1, 1, 2, 2, 2].map(counted);
  const label = wideLabel?.toString('utf16le') || decodeAnsi(native.subarray(6, labelEnd));
  const source = wideSource?.toString('utf16le') || decodeAnsi(native.subarray(labelEnd + 1, sourceEnd));
  return bytes ? { bytes, name: (label || source).split('\\').at(-1) } : null;
}

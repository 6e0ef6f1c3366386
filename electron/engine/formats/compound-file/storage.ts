/** A folder inside a compound file. */
export interface Storage {
  /** Tells which program an OLE object belongs to. */
  classId?: Buffer;
  streams: Map<string, Stream>;
  storages: Map<string, Storage>;
}

export interface Stream {
  /** False when `read` gives only the start, because the rest is cut off or damaged. */
  readonly whole: boolean;
  /** The result may share the file's memory. */
  read(): Buffer;
}

export function emptyStorage(): Storage {
  return { streams: new Map(), storages: new Map() };
}

export function streamOf(bytes: Buffer, whole = true): Stream {
  return { whole, read: () => bytes };
}

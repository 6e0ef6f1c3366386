import { CHUNK_BYTES } from '../../engine/bytes/content.ts';
import { zeroUnusedSpace } from '../../engine/formats/compound-file/scrub.ts';
import {
  CreateILockBytesOnHGlobal,
  GlobalLock,
  GlobalSize,
  GlobalUnlock,
  type Medium,
  memcpy,
  OUT_UINT32,
  type Out,
  POINTER,
  type Pointer,
  StgCreateDocfileOnILockBytes,
} from './api.ts';
import { acquire, check, method, releasing } from './com.ts';

export const TYMED = { memory: 1, stream: 4, storage: 8 };

const CREATE_EXCLUSIVE_READ_WRITE = 0x1012;
const STAT = { bytes: 80, sizeOffset: 16, withoutName: 1 };

const Stream = {
  read: method<[into: Buffer, capacity: number, read: Out<number>]>(3, [POINTER, 'uint32', OUT_UINT32]),
  seek: method<[offset: 0, fromStart: 0, position: null]>(5, ['int64', 'uint32', POINTER]),
};
const Storage = {
  copyTo: method<[excluded: 0, ids: null, names: null, to: Pointer]>(7, ['uint32', POINTER, POINTER, POINTER]),
  commit: method<[flags: 0]>(9, ['uint32']),
};
const LockBytes = {
  readAt: method<[offset: 0, into: Buffer, count: number, read: null]>(3, ['uint64', POINTER, 'uint32', POINTER]),
  stat: method<[into: Buffer, flags: number]>(9, [POINTER, 'uint32']),
};

// Every reader has a thread, and so a buffer, of its own.
let lentBuffer: Buffer | undefined;

/** Each chunk is only lent. `size` is the descriptor's, and counts only for a memory block, which may be padded. */
export function mediumChunks({ tymed, handle }: Medium, size?: number): Iterable<Buffer> {
  lentBuffer ??= Buffer.alloc(CHUNK_BYTES);
  if (tymed === TYMED.memory) return memoryChunks(handle, lentBuffer, size);
  if (tymed === TYMED.stream) return streamChunks(handle, lentBuffer);
  if (tymed === TYMED.storage) return slices(compoundFile(handle));
  throw new Error('it was handed over in a form that was not asked for');
}

function* memoryChunks(memory: Pointer, buffer: Buffer, size = GlobalSize(memory)): Iterable<Buffer> {
  if (size > GlobalSize(memory)) throw new Error('only part of it was handed over');
  if (size === 0) return;
  const address = GlobalLock(memory);
  if (address === null) throw new Error('its memory is no longer there');
  try {
    for (let offset = 0; offset < size; offset += buffer.length) {
      const chunk = buffer.subarray(0, size - offset);
      memcpy(chunk, address + BigInt(offset), chunk.length);
      yield chunk;
    }
  } finally {
    GlobalUnlock(memory);
  }
}

function* streamChunks(stream: Pointer, buffer: Buffer): Iterable<Buffer> {
  // Some sources leave a stream at its end. One that cannot seek refuses, and is at its start.
  Stream.seek(stream, 0, 0, null);
  for (let filled = buffer.length; filled === buffer.length; ) {
    filled = fill(stream, buffer);
    if (filled > 0) yield buffer.subarray(0, filled);
  }
}

/** A short read is not the end: only an empty one is. */
function fill(stream: Pointer, buffer: Buffer): number {
  let filled = 0;
  while (filled < buffer.length) {
    const read: Out<number> = [0];
    check(Stream.read(stream, buffer.subarray(filled), buffer.length - filled, read));
    if (!read[0]) break;
    filled += read[0];
  }
  return filled;
}

function compoundFile(storage: Pointer): Buffer {
  const memory = acquire((result) => CreateILockBytesOnHGlobal(null, 1, result));
  return releasing(memory, () => {
    const copy = acquire((result) => StgCreateDocfileOnILockBytes(memory, CREATE_EXCLUSIVE_READ_WRITE, 0, result));
    releasing(copy, () => {
      check(Storage.copyTo(storage, 0, null, null, copy));
      check(Storage.commit(copy, 0));
    });
    const stat = Buffer.alloc(STAT.bytes);
    check(LockBytes.stat(memory, stat, STAT.withoutName));
    const file = Buffer.alloc(Number(stat.readBigUInt64LE(STAT.sizeOffset)));
    check(LockBytes.readAt(memory, 0, file, file.length, null));
    zeroUnusedSpace(file); // It holds whatever this process last kept in that memory.
    return file;
  });
}

function* slices(bytes: Buffer): Iterable<Buffer> {
  for (let offset = 0; offset < bytes.length; offset += CHUNK_BYTES) yield bytes.subarray(offset, offset + CHUNK_BYTES);
}

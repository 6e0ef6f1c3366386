import koffi from 'koffi';

export type Pointer = bigint;

/** Where a function leaves a result of its own. */
export type Out<T> = [T | null];

export interface Medium {
  tymed: number;
  handle: Pointer;
  releaser: Pointer | null;
}

export const POINTER = 'void *';
export const OUT_POINTER = koffi.out(koffi.pointer(POINTER));
export const OUT_UINT32 = koffi.out(koffi.pointer('uint32'));
export const HRESULT = 'int32';
export const MEDIUM = koffi.pointer(koffi.struct({ tymed: 'uint32', handle: POINTER, releaser: POINTER }));

// x64 and ARM64 each have one calling convention, and pass a POINTL in one register. 32-bit Windows does neither.
if (koffi.sizeof(POINTER) !== 8) throw new Error('this needs the 64-bit edition of Intray');

const ole = koffi.load('ole32.dll');
const kernel = koffi.load('kernel32.dll');
const user = koffi.load('user32.dll');
const shell = koffi.load('shell32.dll');
const runtime = koffi.load('msvcrt.dll');

export const OleInitialize: (reserved: null) => number = ole.func('int32 OleInitialize(void *)');
export const OleUninitialize: () => void = ole.func('void OleUninitialize()');
export const OleGetClipboard: (data: Out<Pointer>) => number = ole.func('int32 OleGetClipboard(_Out_ void **)');
export const RegisterDragDrop: (window: Pointer, target: Pointer) => number = ole.func(
  'int32 RegisterDragDrop(void *, void *)',
);
export const RevokeDragDrop: (window: Pointer) => number = ole.func('int32 RevokeDragDrop(void *)');
export const ReleaseStgMedium: (medium: Medium) => void = ole.func('ReleaseStgMedium', 'void', [MEDIUM]);
export const CreateILockBytesOnHGlobal: (memory: null, freeOnRelease: 1, bytes: Out<Pointer>) => number = ole.func(
  'int32 CreateILockBytesOnHGlobal(void *, int, _Out_ void **)',
);
export const StgCreateDocfileOnILockBytes: (bytes: Pointer, mode: number, reserved: 0, file: Out<Pointer>) => number =
  ole.func('int32 StgCreateDocfileOnILockBytes(void *, uint32, uint32, _Out_ void **)');
export const CoMarshalInterThreadInterfaceInStream: (id: Buffer, object: Pointer, stream: Out<Pointer>) => number =
  ole.func('int32 CoMarshalInterThreadInterfaceInStream(void *, void *, _Out_ void **)');
export const CoGetInterfaceAndReleaseStream: (stream: Pointer, id: Buffer, object: Out<Pointer>) => number = ole.func(
  'int32 CoGetInterfaceAndReleaseStream(void *, void *, _Out_ void **)',
);
export const CoCreateInstance: (
  type: Buffer,
  outer: null,
  context: number,
  id: Buffer,
  object: Out<Pointer>,
) => number = ole.func('int32 CoCreateInstance(void *, void *, uint32, void *, _Out_ void **)');
export const CoTaskMemFree: (memory: Pointer | null) => void = ole.func('void CoTaskMemFree(void *)');
export const CoWaitForMultipleHandles: (
  flags: 0,
  milliseconds: number,
  count: number,
  handles: Pointer[],
  signalled: Out<number>,
) => number = ole.func('int32 CoWaitForMultipleHandles(uint32, uint32, uint32, void **, _Out_ uint32 *)');

export const GlobalLock: (memory: Pointer) => Pointer | null = kernel.func('void *GlobalLock(void *)');
export const GlobalUnlock: (memory: Pointer) => number = kernel.func('int GlobalUnlock(void *)');
export const GlobalSize: (memory: Pointer) => number = kernel.func('size_t GlobalSize(void *)');
export const CreateEventW: (security: null, manualReset: 1, set: 0, name: null) => Pointer | null = kernel.func(
  'void *CreateEventW(void *, int, int, void *)',
);
export const SetEvent: (event: Pointer) => number = kernel.func('int SetEvent(void *)');
export const CloseHandle: (handle: Pointer) => number = kernel.func('int CloseHandle(void *)');
export const GetCurrentProcess: () => Pointer = kernel.func('void *GetCurrentProcess()');
export const TerminateProcess: (process: Pointer, status: number) => number = kernel.func(
  'int TerminateProcess(void *, uint32)',
);
export const MultiByteToWideChar: (
  codePage: number,
  flags: 0,
  bytes: Buffer,
  byteCount: number,
  wide: Buffer,
  capacity: number,
) => number = kernel.func('int MultiByteToWideChar(uint32, uint32, void *, int, void *, int)');
export const FormatMessageW: (
  flags: number,
  source: null,
  code: number,
  language: 0,
  text: Buffer,
  capacity: number,
  inserts: null,
) => number = kernel.func('uint32 FormatMessageW(uint32, void *, uint32, uint32, void *, uint32, void *)');

export const RegisterClipboardFormatW: (name: string) => number = user.func('uint32 RegisterClipboardFormatW(str16)');
export const GetClipboardFormatNameW: (format: number, name: Buffer, capacity: number) => number = user.func(
  'int GetClipboardFormatNameW(uint32, void *, int)',
);
export const ScreenToClient: (window: Pointer, point: Buffer) => number = user.func(
  'int ScreenToClient(void *, void *)',
);
export const GetClientRect: (window: Pointer, area: Buffer) => number = user.func('int GetClientRect(void *, void *)');
export const GetPropW: (window: Pointer, name: string) => Pointer | null = user.func('void *GetPropW(void *, str16)');

export const DragQueryFileW: (drop: Pointer, index: number, path: Buffer | null, capacity: number) => number =
  shell.func('uint32 DragQueryFileW(void *, uint32, void *, uint32)');

export const memcpy: (to: Buffer, from: Pointer, byteCount: number) => Pointer = runtime.func(
  'void *memcpy(void *, void *, size_t)',
);

/** Gives the text that `write` puts in a buffer of `capacity` characters; `write` returns how many it used. */
export function wideText(capacity: number, write: (text: Buffer, capacity: number) => number): string {
  const text = Buffer.alloc(capacity * 2);
  return text.toString('utf16le', 0, write(text, capacity) * 2);
}

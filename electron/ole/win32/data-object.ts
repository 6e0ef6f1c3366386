import koffi from 'koffi';
import { type NameEncoding, parseDescriptor, WIDE_NAMES } from '../descriptor.ts';
import type { Offer } from '../sender.ts';
import {
  DragQueryFileW,
  MEDIUM,
  type Medium,
  MultiByteToWideChar,
  OUT_UINT32,
  type Out,
  POINTER,
  type Pointer,
  RegisterClipboardFormatW,
  ReleaseStgMedium,
  wideText,
} from './api.ts';
import { check, E_FAIL, interfaceId, interfaceOf, method, releasing, S_OK } from './com.ts';
import { mediumChunks, TYMED } from './medium.ts';

export const DROP_EFFECT = { none: 0, copy: 1 };

const AsyncCapability = {
  id: interfaceId('3d8b0590-f691-11d2-8ea9-006097df5bd4'),
  getAsyncMode: method<[enabled: Out<number>]>(4, [OUT_UINT32]),
  startOperation: method<[reserved: null]>(5, [POINTER]),
  endOperation: method<[result: number, reserved: null, effect: number]>(7, ['int32', POINTER, 'uint32']),
};

const CF_HDROP = 15;
const FILE_CONTENTS = RegisterClipboardFormatW('FileContents');
const SHELL_ITEMS = RegisterClipboardFormatW('Shell IDList Array');
const CONTENT_ASPECT = 1;
const WHOLE_OBJECT = -1;
const COUNT_OF_PATHS = 0xffffffff;
const SYSTEM_CODE_PAGE = 0;
const DV_E_FORMATETC = 0x80040064 | 0;
const DV_E_TYMED = 0x80040069 | 0;

const ANSI_NAMES: NameEncoding = {
  characterBytes: 1,
  decode: (bytes) =>
    wideText(bytes.length, (text, capacity) =>
      MultiByteToWideChar(SYSTEM_CODE_PAGE, 0, bytes, bytes.length, text, capacity),
    ),
};

const DESCRIPTORS = [
  { format: RegisterClipboardFormatW('FileGroupDescriptorW'), names: WIDE_NAMES },
  { format: RegisterClipboardFormatW('FileGroupDescriptor'), names: ANSI_NAMES },
];

/** All at once, so that the source picks; then one by one, for a source that compares the mask for equality. */
const CONTENT_MEDIA = [TYMED.storage | TYMED.stream | TYMED.memory, TYMED.stream, TYMED.storage, TYMED.memory];

export interface Request {
  format: number;
  device: Pointer | null;
  aspect: number;
  index: number;
  tymed: number;
}

export const FORMAT = koffi.pointer(
  koffi.struct({ format: 'uint16', device: POINTER, aspect: 'uint32', index: 'int32', tymed: 'uint32' }),
);

export const DataObject = {
  id: interfaceId('0000010e-0000-0000-c000-000000000046'),
  getData: method<[request: Request, medium: Medium]>(3, [FORMAT, koffi.out(MEDIUM)]),
  queryGetData: method<[request: Request]>(5, [FORMAT]),
};

/** Whether a drag holds files that Chromium would write to the temp folder, or not get at all. */
export function needsNativeHandling(data: Pointer): boolean {
  const virtual = DESCRIPTORS.some(({ format }) => offers(data, format));
  if (!offers(data, CF_HDROP)) return virtual;
  // Explorer describes its real files as virtual ones too, and is asynchronous as well.
  if (offers(data, SHELL_ITEMS)) return false;
  return virtual || (isAsynchronous(data) && !hasPathsAlready(data));
}

/** The offer is valid for as long as the caller holds `data`. */
export function readOffer(data: Pointer): Offer {
  const described = DESCRIPTORS.find(({ format }) => offers(data, format));
  if (!described) return { paths: offers(data, CF_HDROP) ? readPaths(data) : [] };
  const copies = Array.from(readChunks(data, described.format), (chunk) => Buffer.from(chunk));
  return {
    descriptor: parseDescriptor(Buffer.concat(copies), described.names),
    contents: ({ index, size }) => readChunks(data, FILE_CONTENTS, index, CONTENT_MEDIA, size),
  };
}

function request(format: number, index = WHOLE_OBJECT, tymed = TYMED.memory): Request {
  return { format, device: null, aspect: CONTENT_ASPECT, index, tymed };
}

function offers(data: Pointer, format: number): boolean {
  return DataObject.queryGetData(data, request(format)) === S_OK;
}

/** The caller must release the medium. */
function getMedium(data: Pointer, format: number, index?: number, media = [TYMED.memory]): Medium {
  const medium: Medium = { tymed: 0, handle: 0n, releaser: null };
  let result = DV_E_TYMED;
  for (const tymed of media) {
    result = DataObject.getData(data, request(format, index, tymed), medium);
    if (result !== DV_E_TYMED && result !== DV_E_FORMATETC) break;
  }
  check(result);
  if (medium.handle) return medium;
  ReleaseStgMedium(medium);
  throw new Error('nothing was handed over');
}

function* readChunks(data: Pointer, format: number, index?: number, media?: number[], size?: number): Iterable<Buffer> {
  const medium = getMedium(data, format, index, media);
  try {
    yield* mediumChunks(medium, size);
  } finally {
    ReleaseStgMedium(medium);
  }
}

function readPaths(data: Pointer): string[] {
  const medium = getMedium(data, CF_HDROP);
  const readPath = (index: number): string =>
    wideText(DragQueryFileW(medium.handle, index, null, 0) + 1, (text, capacity) =>
      DragQueryFileW(medium.handle, index, text, capacity),
    );
  try {
    return Array.from({ length: DragQueryFileW(medium.handle, COUNT_OF_PATHS, null, 0) }, (_, index) =>
      readPath(index),
    );
  } finally {
    ReleaseStgMedium(medium);
  }
}

function hasPathsAlready(data: Pointer): boolean {
  try {
    return readPaths(data).length > 0;
  } catch {
    return false;
  }
}

export function isAsynchronous(data: Pointer): boolean {
  const enabled: Out<number> = [0];
  return succeeds(data, (capability) => AsyncCapability.getAsyncMode(capability, enabled)) && Boolean(enabled[0]);
}

/** If this is true, the source keeps its data until `endOperation`. */
export function startOperation(data: Pointer): boolean {
  return isAsynchronous(data) && succeeds(data, (capability) => AsyncCapability.startOperation(capability, null));
}

export function endOperation(data: Pointer, copied: boolean): void {
  const [result, effect] = copied ? [S_OK, DROP_EFFECT.copy] : [E_FAIL, DROP_EFFECT.none];
  succeeds(data, (capability) => AsyncCapability.endOperation(capability, result, null, effect));
}

function succeeds(data: Pointer, call: (capability: Pointer) => number): boolean {
  const capability = interfaceOf(data, AsyncCapability.id);
  return capability !== null && releasing(capability, call) >= 0;
}

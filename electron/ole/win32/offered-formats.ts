import koffi from 'koffi';
import {
  CoTaskMemFree,
  GetClipboardFormatNameW,
  OUT_POINTER,
  type Out,
  POINTER,
  type Pointer,
  wideText,
} from './api.ts';
import { method, releasing, S_OK } from './com.ts';
import { FORMAT, type Request } from './data-object.ts';
import { TYMED } from './medium.ts';

const FOR_GETTING = 1;
const MOST_FORMATS = 100;
const NAME_CHARACTERS = 256;
/** Windows has names only for the formats that programs register. */
const STANDARD_NAMES: Record<number, string> = {
  1: 'CF_TEXT',
  2: 'CF_BITMAP',
  8: 'CF_DIB',
  13: 'CF_UNICODETEXT',
  15: 'CF_HDROP',
};

const enumFormats = method<[direction: number, formats: Out<Pointer>]>(8, ['uint32', OUT_POINTER]);
const nextFormat = method<[count: 1, format: Partial<Request>, fetched: null]>(3, [
  'uint32',
  koffi.out(FORMAT),
  POINTER,
]);

/** Such as "FileContents (stream, storage)". None if the source does not list them. No data is asked for. */
export function offeredFormats(data: Pointer): string[] {
  const formats: Out<Pointer> = [null];
  if (enumFormats(data, FOR_GETTING, formats) !== S_OK || !formats[0]) return [];
  return releasing(formats[0], (list) => {
    const found: string[] = [];
    const offer: Partial<Request> = {};
    while (found.length < MOST_FORMATS && nextFormat(list, 1, offer, null) === S_OK) {
      CoTaskMemFree(offer.device ?? null);
      found.push(describe(offer));
    }
    return [...new Set(found)];
  });
}

function describe({ format = 0, tymed = 0 }: Partial<Request>): string {
  const registered = wideText(NAME_CHARACTERS, (text, capacity) => GetClipboardFormatNameW(format, text, capacity));
  const media = Object.entries(TYMED).flatMap(([medium, bit]) => (tymed & bit ? medium : []));
  return `${registered || STANDARD_NAMES[format] || `Format ${format}`} (${media.join(', ') || 'another medium'})`;
}

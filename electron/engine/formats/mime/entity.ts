import { decodeRawHeader, decodeWords, firstValue, type HeaderFields, trimBlanks } from './header-fields.ts';
import { parseStructured, rawParameter, type StructuredValue, textParameter } from './parameters.ts';
import { transferEncodingOf } from './transfer-encodings.ts';

/** Blanks around the slash, and a comment before the type. */
const SPACED_TYPE = /^(?:\([^()]*\)\s*)?(\w+)\s*\/\s*/;

/** A message or one of its parts, as its header describes it. */
export interface Entity {
  fields: HeaderFields;
  mediaType: string;
  contentType: StructuredValue;
  disposition: StructuredValue;
  charset: string | undefined;
  /** Null when it is not one we know. */
  encoding: string | null;
  parent: Entity | null;
  /** Its place among its parent's parts. */
  index: number;
}

export function describeEntity(fields: HeaderFields, parent: Entity | null, index: number): Entity {
  const contentType = parseStructured(firstValue(fields, 'content-type').replace(SPACED_TYPE, '$1/'));
  return {
    fields,
    mediaType: mediaTypeOf(contentType, parent),
    contentType,
    disposition: parseStructured(firstValue(fields, 'content-disposition')),
    charset: /^'?([^\s('"]+)/.exec(rawParameter(contentType, 'charset') ?? '')?.[1],
    encoding: transferEncodingOf(parseStructured(firstValue(fields, 'content-transfer-encoding')).value),
    parent,
    index,
  };
}

/** A type that is not well formed, such as `multipart/*` or `image`, still tells what the part is not. */
function mediaTypeOf({ value, parameters }: StructuredValue, parent: Entity | null): string {
  if (/^[\w.+-]+\/[\w.+-]+$/.test(value)) return value;
  if (value.startsWith('multipart') || parameters.has('boundary')) return 'multipart/mixed';
  if (/^(?:application|image|audio|video)/.test(value)) return 'application/octet-stream';
  return parent?.mediaType === 'multipart/digest' ? 'message/rfc822' : 'text/plain';
}

export function boundaryOf(entity: Entity): string {
  return trimBlanks(rawParameter(entity.contentType, 'boundary') ?? '');
}

/** `charset` is the best guess for raw 8-bit bytes. */
export function fileNameOf(entity: Entity, charset: string | undefined): string {
  const name =
    textParameter(entity.disposition, 'filename', charset) || textParameter(entity.contentType, 'name', charset);
  let length = name.length;
  while (name[length - 1] === '\0') length--;
  return name.slice(0, length);
}

export function contentIdOf(entity: Entity): string | undefined {
  const value = decodeRawHeader(firstValue(entity.fields, 'content-id'), entity.charset);
  return (/^<([^>]*)>/.exec(value)?.[1] ?? value).trim() || undefined;
}

export function contentLocationOf(entity: Entity): string | undefined {
  return decodeWords(decodeRawHeader(firstValue(entity.fields, 'content-location'), entity.charset)) || undefined;
}

import { decodeRawHeader, decodeWords, firstValue, type HeaderFields, trimBlanks } from './header-fields.ts';
import { parseStructured, rawParameter, type StructuredValue, textParameter } from './parameters.ts';
import { transferEncodingOf } from './transfer-encodings.ts';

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
  const contentType = parseStructured(firstValue(fields, 'content-type'));
  const byDefault = parent?.mediaType === 'multipart/digest' ? 'message/rfc822' : 'text/plain';
  return {
    fields,
    mediaType: /^[\w.+-]+\/[\w.+-]+$/.test(contentType.value) ? contentType.value : byDefault,
    contentType,
    disposition: parseStructured(firstValue(fields, 'content-disposition')),
    charset: /^'?([^\s('"]+)/.exec(rawParameter(contentType, 'charset') ?? '')?.[1],
    encoding: transferEncodingOf(parseStructured(firstValue(fields, 'content-transfer-encoding')).value),
    parent,
    index,
  };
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

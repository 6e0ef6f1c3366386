import { utils, write } from '@e965/xlsx';
import { buildZip } from './packed-fixtures.ts';
import { tiffOf } from './scan-fixtures.ts';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const NAMESPACES = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${RELATIONSHIPS}" xmlns:v="urn:schemas-microsoft-com:vml"`;

export const run = (text: string, properties = '') =>
  `<w:r><w:rPr>${properties}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
export const paragraph = (...content: string[]) => `<w:p>${content.join('')}</w:p>`;
export const wordPart = (root: string, content: string) =>
  `<?xml version="1.0" encoding="UTF-8"?><w:${root} ${NAMESPACES}>${content}</w:${root}>`;

/** Each related part is given by its id, as its type, its target and, unless it lies outside, its content. */
export function buildWord(body: string, related: Record<string, [string, string, (string | Buffer)?]> = {}) {
  const relationships = (content: string) =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${content}</Relationships>`;
  const listed = Object.entries(related).map(
    ([id, [type, target, content]]) =>
      `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${type}" Target="${target}" ${content ? '' : 'TargetMode="External"'}/>`,
  );
  const parts = Object.values(related).flatMap(([, target, content]) => (content ? [[`word/${target}`, content]] : []));
  return buildZip({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="png" ContentType="image/png"/></Types>`,
    '_rels/.rels': relationships(
      `<Relationship Id="main" Type="${RELATIONSHIPS}/officeDocument" Target="word/document.xml"/>`,
    ),
    'word/_rels/document.xml.rels': relationships(listed.join('')),
    'word/document.xml': wordPart('document', `<w:body>${body}</w:body>`),
    ...Object.fromEntries(parts),
  });
}

/** A cell is a value, or one of SheetJS's cells. `change` may alter the workbook before it is written. */
export function buildWorkbook(sheets: Record<string, unknown[][]>, bookType = 'xlsx', change = (_book) => {}): Buffer {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(structuredClone(sheets))) {
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  }
  change(book);
  return write(book, { type: 'buffer', bookType, bookSST: true });
}

interface TiffPage {
  width: number;
  height: number;
  /** From 0 for black to 255. */
  grey: number;
  /** Further tags by number, each with one value. */
  tags?: Record<number, number>;
}

/** Pages of one grey each. */
export function buildTiff(pages: TiffPage[]): Buffer {
  return tiffOf(
    pages.map(({ grey, ...page }) => ({ ...page, pixels: new Uint8Array(page.width * page.height).fill(grey) })),
  );
}

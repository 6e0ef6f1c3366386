import { deflateSync } from 'node:zlib';
import { buildZip } from './packed-fixtures.ts';

const PDF_LINE_LENGTH = 84;
const JAPANESE_FONT = `<< /Type /Font /Subtype /Type0 /BaseFont /HeiseiMin-W3 /Encoding /90ms-RKSJ-H /DescendantFonts [
  << /Type /Font /Subtype /CIDFontType0 /BaseFont /HeiseiMin-W3
     /CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 2 >>
     /FontDescriptor << /Type /FontDescriptor /FontName /HeiseiMin-W3 /Flags 6 >> >> ] >>`;
const SCHEMAS = 'http://schemas.openxmlformats.org';

export const OFFER_PDF = buildPdf('Offer\nForty ergonomic chairs');

/** An A4 PDF in Latin-1. The first line is the heading, and a form feed starts a new page. */
export function buildPdf(text: string): Buffer {
  return buildPdfOfPages(text.split('\f').map(drawPage));
}

/**
 * A PDF with one page for each content stream. `/F1` is Helvetica, `/F2` its bold, and `/F3` a Japanese font that is
 * not embedded and takes Shift JIS. `extra` adds entries to each page and to the trailer.
 */
export function buildPdfOfPages(contents: (string | Buffer)[], extra = { page: '', trailer: '' }): Buffer {
  const font = (name: string) => `<< /Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding /WinAnsiEncoding >>`;
  const pageNumber = (index: number) => 6 + index * 2;
  const kids = contents.map((_, index) => `${pageNumber(index)} 0 R`).join(' ');
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Kids [${kids}] /Count ${contents.length} /MediaBox [0 0 595 842] >>`,
    font('Helvetica'),
    font('Helvetica-Bold'),
    JAPANESE_FONT,
    ...contents.flatMap((content, index) => {
      const stream = deflateSync(typeof content === 'string' ? Buffer.from(content, 'latin1') : content);
      const resources = `/Resources << /Font << /F1 3 0 R /F2 4 0 R /F3 5 0 R >> >> ${extra.page}`;
      return [
        `<< /Type /Page /Parent 2 0 R ${resources} /Contents ${pageNumber(index) + 1} 0 R >>`,
        `<< /Length ${stream.length} /Filter /FlateDecode >>\nstream\n${stream.toString('latin1')}\nendstream`,
      ];
    }),
  ];

  let file = '%PDF-1.4\n%\xe2\xe3\xcf\xd3\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, index) => {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${extra.trailer} >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + trailer, 'latin1');
}

function drawPage(text: string): string {
  const literal = (line: string) => `(${line.replace(/[\\()]/g, '\\$&')})`;
  const wrap = (line: string) => line.match(new RegExp(`\\S.{0,${PDF_LINE_LENGTH}}(?=\\s|$)|\\S+`, 'g')) ?? [''];
  const [heading = '', ...body] = text.split('\n');
  const lines = body.flatMap(wrap).map((line) => `${literal(line)} Tj T*`);
  return [
    '0.13 0.29 0.53 rg 0 822 595 20 re f',
    `BT /F2 ${Math.min(22, Math.floor(800 / (heading.length || 1))) || 1} Tf 64 748 Td ${literal(heading)} Tj ET`,
    '0.8 G 0.75 w 64 730 m 531 730 l S',
    `0.15 g BT /F1 11 Tf 17 TL 64 700 Td ${lines.join(' ')} ET`,
  ].join('\n');
}

/** A Word document with a paragraph for each line. */
export function buildDocx(text: string): Buffer {
  const paragraphs = text.split('\n').map((line) => `<w:p><w:r><w:t>${escapeXml(line)}</w:t></w:r></w:p>`);
  const body = `<w:document xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"><w:body>${paragraphs.join('')}</w:body></w:document>`;
  const mediaType = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml';
  return buildZip({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">
      <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
      <Override PartName="/word/document.xml" ContentType="${mediaType}"/></Types>`,
    '_rels/.rels': `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">
      <Relationship Id="r1" Type="${SCHEMAS}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/>
      </Relationships>`,
    'word/document.xml': body,
  });
}

/** The parts of an Excel workbook that hold text, with one sheet. */
export function buildXlsx(rows: (string | number)[][]): Buffer {
  const strings = [...new Set(rows.flat().filter((value) => typeof value === 'string'))];
  const cell = (value: string | number) =>
    typeof value === 'string' ? `<c t="s"><v>${strings.indexOf(value)}</v></c>` : `<c><v>${value}</v></c>`;
  const sheetData = rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
  return buildZip({
    'xl/workbook.xml': '<workbook><sheets><sheet name="Prices" sheetId="1"/></sheets></workbook>',
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${sheetData}</sheetData></worksheet>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${escapeXml(text)}</t></si>`).join('')}</sst>`,
  });
}

/** The parts of a PowerPoint presentation that hold text, with one text on each slide. */
export function buildPptx(slides: string[]): Buffer {
  const parts = slides.map((text, index) => [
    `ppt/slides/slide${index + 1}.xml`,
    `<p:sld><p:sp><p:txBody><a:p><a:r><a:t>${escapeXml(text)}</a:t></a:r></a:p></p:txBody></p:sp></p:sld>`,
  ]);
  return buildZip({ 'ppt/presentation.xml': '<p:presentation/>', ...Object.fromEntries(parts) });
}

function escapeXml(text: string): string {
  return text.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`);
}

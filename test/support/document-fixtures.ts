import { deflateSync } from 'node:zlib';

const PDF_LINE_LENGTH = 84;

/** An A4 PDF in Latin-1. The first line is the heading, and a form feed starts a new page. */
export function buildPdf(text: string): Buffer {
  return buildPdfOfPages(text.split('\f').map(drawPage));
}

/** A PDF with one page for each content stream. `/F1` is Helvetica and `/F2` its bold. */
export function buildPdfOfPages(contents: (string | Buffer)[]): Buffer {
  const font = (name: string) => `<< /Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding /WinAnsiEncoding >>`;
  const pageNumber = (index: number) => 5 + index * 2;
  const kids = contents.map((_, index) => `${pageNumber(index)} 0 R`).join(' ');
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Kids [${kids}] /Count ${contents.length} /MediaBox [0 0 595 842] >>`,
    font('Helvetica'),
    font('Helvetica-Bold'),
    ...contents.flatMap((content, index) => {
      const stream = deflateSync(typeof content === 'string' ? Buffer.from(content, 'latin1') : content);
      const resources = '/Resources << /Font << /F1 3 0 R /F2 4 0 R >> >>';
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
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`;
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

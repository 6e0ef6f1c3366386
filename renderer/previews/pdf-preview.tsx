import './pdf-preview.css';
import { type PDFDocumentProxy, type RenderTask, TextLayer } from 'pdfjs-dist';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { itemUrl } from '../../electron/contract/addresses.ts';
import type { Item } from '../../electron/contract/item.ts';
import { Loading } from '../components/placeholder.tsx';
import { formatNumber } from '../format.ts';
import { NoPreview } from './no-preview.tsx';
import { fetchBytes, openPdf } from './open-pdf.ts';

const SHOWN_PAGES = 300;
const LARGEST_CANVAS_PIXELS = 16e6;

export default function PdfPreview({ item }: { item: Item }): ReactNode {
  const [pdf, setPdf] = useState<PDFDocumentProxy>();
  const [problem, setProblem] = useState<string>();

  useEffect(() => {
    const loading = fetchBytes(itemUrl(item.id)).then(openPdf);
    loading
      .then((task) => task.promise)
      .then(setPdf, ({ name }: Error) =>
        setProblem(name === 'PasswordException' ? 'This PDF needs a password.' : 'This PDF seems to be damaged.'),
      );
    return () => void loading.then((task) => task.destroy()).catch(() => {});
  }, [item.id]);

  if (problem) return <NoPreview item={item} reason={problem} />;
  if (!pdf) return <Loading />;
  const numbers = Array.from({ length: Math.min(pdf.numPages, SHOWN_PAGES) }, (_, index) => index + 1);
  return (
    <section className="pdf" aria-label="PDF preview">
      {numbers.map((number) => (
        <PdfPage key={number} pdf={pdf} number={number} />
      ))}
      {pdf.numPages > SHOWN_PAGES && (
        <p className="faint">Open the file for the rest of its {formatNumber(pdf.numPages)} pages.</p>
      )}
    </section>
  );
}

/** Holds its pixels only while it is near the visible part. */
function PdfPage({ pdf, number }: { pdf: PDFDocumentProxy; number: number }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [isNear, setNear] = useState(false);
  const [width, setWidth] = useState(0);

  useEffect(() => {
    const sheet = ref.current;
    if (!sheet) return;
    const options = { root: sheet.closest('article'), rootMargin: '100%' };
    const observers = [
      new IntersectionObserver((entries) => setNear(Boolean(entries.at(-1)?.isIntersecting)), options),
      new ResizeObserver(() => setWidth(sheet.clientWidth)),
    ];
    for (const observer of observers) observer.observe(sheet);
    return () => {
      for (const observer of observers) observer.disconnect();
    };
  }, []);

  useEffect(() => {
    const sheet = ref.current;
    if (!sheet || !isNear || width === 0) return sheet?.replaceChildren();
    const controller = new AbortController();
    draw(pdf, number, sheet, controller.signal).catch(() => {
      if (!controller.signal.aborted) sheet.replaceChildren(`Page ${number} cannot be shown.`);
    });
    return () => controller.abort();
  }, [pdf, number, isNear, width]);

  return <div ref={ref} className="pdf-page" />;
}

/** Paints a page, and lays its text invisibly over it, to be selected or read aloud. */
async function draw(pdf: PDFDocumentProxy, number: number, sheet: HTMLElement, signal: AbortSignal): Promise<void> {
  const page = await pdf.getPage(number);
  signal.throwIfAborted();
  const { width, height } = page.getViewport({ scale: 1 });
  const scale = sheet.clientWidth / width;
  sheet.style.aspectRatio = `${width} / ${height}`;
  sheet.style.setProperty('--scale-factor', String(scale));

  const viewport = page.getViewport({
    scale: Math.min(scale * devicePixelRatio, Math.sqrt(LARGEST_CANVAS_PIXELS / (width * height))),
  });
  const canvas = Object.assign(document.createElement('canvas'), { width: viewport.width, height: viewport.height });
  const painting: RenderTask = page.render({
    canvasContext: canvas.getContext('2d') as CanvasRenderingContext2D,
    viewport,
  });
  signal.addEventListener('abort', () => painting.cancel());
  await painting.promise;

  const container = Object.assign(document.createElement('div'), { className: 'pdf-text' });
  const textContentSource = page.streamTextContent();
  await new TextLayer({ container, textContentSource, viewport: page.getViewport({ scale }) }).render();
  page.cleanup();
  if (!signal.aborted) sheet.replaceChildren(canvas, container);
}

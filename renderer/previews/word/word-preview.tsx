import { type ReactNode, useLayoutEffect, useState } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { Loading } from '../../components/placeholder.tsx';
import { type FilledFrame, prependStyles, SafeFrame } from '../../mail/safe-frame.tsx';
import { bytesOf, readOnce, useOpened } from '../reader.ts';
import { TextPreview } from '../text-preview.tsx';
import { scaleOf, useRoom, type Zoom, ZoomControls } from '../zoom.tsx';
import wordStyles from './word.css?inline';

const A4_WIDTH = 794;
/** Kept free in any case, so that the zoom does not depend on whether it makes a scrollbar. */
const SCROLLBAR_WIDTH = 12;

export default function WordPreview({ item }: { item: Item }): ReactNode {
  const { opened: html, problem } = useOpened(item, open);
  if (problem) return <TextPreview item={item} failure={{ noun: 'document', problem }} />;
  return html ? <WordView html={html} /> : <Loading />;
}

async function open(item: Item, signal: AbortSignal): Promise<string> {
  return readOnce('word', await bytesOf(item, 'office', signal), signal);
}

function WordView({ html }: { html: string }): ReactNode {
  const [view, setView] = useState<HTMLElement | null>(null);
  const [shown, setShown] = useState<{ root: HTMLElement; pageWidth: number }>();
  const [zoom, setZoom] = useState<Zoom>('fit');
  const room = useRoom(view);
  const scaleFor = (pageWidth: number): number => scaleOf(zoom, pageWidth, room.width - SCROLLBAR_WIDTH);
  const scale = shown ? scaleFor(shown.pageWidth) : 1;

  // Zooming keeps the same part of the document in sight.
  useLayoutEffect(() => {
    if (!shown) return;
    const { root } = shown;
    const place = root.scrollTop / root.scrollHeight;
    root.style.setProperty('--zoom', String(scale));
    root.scrollTo((root.scrollWidth - root.clientWidth) / 2, place * root.scrollHeight);
  }, [shown, scale]);

  // Nothing is measured before the zoom is set, so that a long document is laid out only once.
  function onFilled({ document }: FilledFrame): void {
    const pages = [...document.querySelectorAll<HTMLElement>('section.docx')];
    const pageWidth = Math.max(1, ...pages.map(({ style }) => (Number.parseFloat(style.width) / 72) * 96 || A4_WIDTH));
    prependStyles(document, wordStyles);
    document.documentElement.style.setProperty('--zoom', String(scaleFor(pageWidth)));
    setShown({ root: document.documentElement, pageWidth });
  }

  return (
    <div ref={setView} className="document-view">
      <div className="preview-bar">
        <ZoomControls zoom={zoom} scale={scale} onChange={setZoom} />
      </div>
      <SafeFrame className="word-frame" title="Document" html={html} onFilled={onFilled} />
    </div>
  );
}

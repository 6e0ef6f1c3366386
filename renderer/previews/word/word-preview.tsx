import { type ReactNode, useLayoutEffect, useState } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { Loading } from '../../components/placeholder.tsx';
import { type FilledFrame, prependStyles, SafeFrame } from '../../mail/safe-frame.tsx';
import { bytesOf, readOnce, useOpened } from '../reader.ts';
import { TextPreview } from '../text-preview.tsx';
import { scaleOf, useRoom, type Zoom, ZoomControls } from '../zoom.tsx';
import wordStyles from './word.css?inline';

const LARGEST_BYTES = 50e6;
/** Kept free in any case, so that the zoom does not depend on whether it makes a scrollbar. */
const SCROLLBAR_WIDTH = 12;

export default function WordPreview({ item }: { item: Item }): ReactNode {
  const { opened: html, problem } = useOpened(item, open);
  if (problem) return <TextPreview item={item} failure={{ noun: 'document', problem }} />;
  return html ? <WordView html={html} /> : <Loading />;
}

async function open(item: Item, signal: AbortSignal): Promise<string> {
  return readOnce('word', await bytesOf(item, LARGEST_BYTES, signal), signal);
}

function WordView({ html }: { html: string }): ReactNode {
  const [shown, setShown] = useState<FilledFrame & { pageWidth: number }>();
  const [zoom, setZoom] = useState<Zoom>('fit');
  const room = useRoom(shown?.frame);
  const scale = shown && room.width > 0 ? scaleOf(zoom, shown.pageWidth, room.width - SCROLLBAR_WIDTH) : 1;

  // Zooming keeps the same part of the document in sight.
  useLayoutEffect(() => {
    if (!shown) return;
    const root = shown.document.documentElement;
    const place = root.scrollTop / root.scrollHeight;
    root.style.setProperty('--zoom', String(scale));
    root.scrollTo((root.scrollWidth - root.clientWidth) / 2, place * root.scrollHeight);
  }, [shown, scale]);

  function onFilled(filled: FilledFrame): void {
    prependStyles(filled.document, wordStyles);
    const pages = [...filled.document.querySelectorAll<HTMLElement>('section.docx')];
    setShown({ ...filled, pageWidth: Math.max(1, ...pages.map(({ offsetWidth }) => offsetWidth)) });
  }

  return (
    <div className="document-view">
      <div className="preview-bar">
        <ZoomControls zoom={zoom} scale={scale} onChange={setZoom} />
      </div>
      <SafeFrame className="word-frame" title="Document" html={html} onFilled={onFilled} />
    </div>
  );
}

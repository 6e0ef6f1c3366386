import './sheets.css';
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useId, useMemo, useState } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { previewKindOf } from '../../../electron/contract/previews.ts';
import { request } from '../../bridge.ts';
import { Loading } from '../../components/placeholder.tsx';
import type { Matcher } from '../../find/matcher.ts';
import { useMatches } from '../../find/use-matches.ts';
import { locale, plain } from '../../format.ts';
import { type Sheet, Unreadable } from '../../readers/calls.ts';
import { bytesOf, readOnce, useOpened } from '../reader.ts';
import { CutNote, TextPreview } from '../text-preview.tsx';
import { matchesInSheets } from './cell-matches.ts';
import { SheetTable } from './sheet-table.tsx';

export default function SheetPreview({ item }: { item: Item }): ReactNode {
  const { opened: sheets, problem } = useOpened(item, open);
  if (problem) return <TextPreview item={item} failure={{ noun: 'spreadsheet', problem }} />;
  return sheets ? <Workbook sheets={sheets} /> : <Loading />;
}

async function open(item: Item, signal: AbortSignal): Promise<Sheet[]> {
  if (previewKindOf(item.mediaType) === 'workbook') {
    return readOnce('workbook', { bytes: await bytesOf(item, 'office', signal), locale: locale() }, signal);
  }
  // The engine knows the character sets.
  const file = await request('preview-text', item.id);
  if (!file) throw new Unreadable('damaged');
  const sheet = await readOnce('csv', file.text, signal);
  return [{ ...sheet, isCut: sheet.isCut || file.cut }];
}

function Workbook({ sheets }: { sheets: Sheet[] }): ReactNode {
  const [shown, setShown] = useState(() =>
    Math.max(
      0,
      sheets.findIndex(({ isHidden }) => !isHidden),
    ),
  );
  const { matches, current } = useMatches(
    useCallback((matcher: Matcher) => matchesInSheets(sheets, matcher), [sheets]),
  );
  const matchesHere = useMemo(() => matches.filter(({ sheet }) => sheet === shown), [matches, shown]);
  const id = useId();

  useEffect(() => {
    if (current) setShown(current.match.sheet);
  }, [current]);

  const sheet = sheets[shown];
  if (!sheet) return null;
  const hasTabs = sheet.name !== '' || sheets.length > 1;
  return (
    <>
      {sheet.isCut && <CutNote />}
      <div className="document-view">
        <SheetTable
          key={shown}
          sheet={sheet}
          matches={matchesHere}
          current={current?.match.sheet === shown ? current : undefined}
          panel={
            hasTabs ? { id, role: 'tabpanel', 'aria-label': sheet.name } : { role: 'region', 'aria-label': 'Table' }
          }
        />
        {hasTabs && <Tabs sheets={sheets} shown={shown} panelId={id} onShow={setShown} />}
      </div>
    </>
  );
}

interface TabsProps {
  sheets: Sheet[];
  shown: number;
  panelId: string;
  onShow(index: number): void;
}

function Tabs({ sheets, shown, panelId, onShow }: TabsProps): ReactNode {
  function onKeyDown(event: KeyboardEvent): void {
    const wanted = { ArrowLeft: shown - 1, ArrowRight: shown + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const index = (wanted + sheets.length) % sheets.length;
    onShow(index);
    (event.currentTarget.children[index] as HTMLElement).focus();
  }

  return (
    <div className="sheet-tabs" role="tablist" aria-label="Sheets" onKeyDown={onKeyDown}>
      {sheets.map(({ name, isHidden }, index) => (
        <button
          // biome-ignore lint/suspicious/noArrayIndexKey: names need not differ.
          key={index}
          ref={index === shown ? revealTab : undefined}
          type="button"
          role="tab"
          aria-selected={index === shown}
          aria-controls={panelId}
          tabIndex={index === shown ? 0 : -1}
          onClick={() => onShow(index)}
        >
          {plain(name)}
          {isHidden && ' (hidden)'}
        </button>
      ))}
    </div>
  );
}

function revealTab(tab: HTMLElement | null): void {
  if (tab?.parentElement) tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.clientWidth / 3;
}

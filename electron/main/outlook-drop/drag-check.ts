import { EventEmitter } from 'node:events';
import type { DragFindings } from '../../contract/drag.ts';
import type { ResultReport } from '../../contract/operations.ts';
import { counted, countedChildren } from '../../contract/wording.ts';
import type { TransferEntry } from '../../ole/receiver.ts';
import type { DragFacts } from '../../ole/win32/drop-target.ts';
import type { DragObserver } from './native-transfer.ts';

const LISTED_RESULTS = 10;
/** All that is kept of a failure's message, which names the file. */
const WINDOWS_ERROR = /Windows error 0x[0-9a-f]{8}/;

interface Drag {
  facts?: DragFacts;
  /** What Chromium handed to the page. */
  inPage?: { formats: string[]; fileCount: number };
  readAs?: 'virtual files' | 'paths';
  droppedAt?: number;
  /** In milliseconds from the drop. */
  timings: { held?: number; listed?: number; finished?: number };
  results: string[];
}

/** Help > Check Outlook drag: describes the latest drag, without any name or content. */
export class DragCheck extends EventEmitter<{ change: [] }> implements DragObserver {
  /** Undefined unless the check is open. */
  #drag?: Drag;

  setOpen(isOpen: boolean): void {
    this.#drag = isOpen ? newDrag() : undefined;
    if (isOpen) this.emit('change');
  }

  offered(inspect: () => DragFacts): void {
    this.#note(() => {
      this.#drag = { ...newDrag(), facts: inspect() };
    });
  }

  held(milliseconds: number): void {
    this.#note((drag) => {
      drag.droppedAt = performance.now() - milliseconds;
      drag.timings.held = milliseconds;
    });
  }

  received(entry: TransferEntry): void {
    this.#note((drag) => {
      drag.timings.listed ??= sinceDrop(drag);
      if (entry.kind === 'failure') finish(drag, describeFailure('unreadable', entry.message));
      else drag.readAs = entry.kind === 'file' ? 'virtual files' : 'paths';
    });
  }

  droppedInPage(inPage: Drag['inPage']): void {
    this.#note(({ facts, droppedAt }) => {
      const ofThisDrag = droppedAt === undefined ? facts : undefined;
      this.#drag = { ...newDrag(), facts: ofThisDrag, inPage, droppedAt: performance.now() };
    });
  }

  stored(report: ResultReport): void {
    this.#note((drag) => drag.droppedAt !== undefined && finish(drag, describeResult(report)));
  }

  findings(): DragFindings {
    const drag = this.#drag;
    if (!drag) return [];
    return [
      { label: 'Formats offered', lines: drag.facts?.formats ?? [] },
      { label: 'Formats in the page', lines: drag.inPage?.formats ?? [] },
      { label: 'Route', lines: describeRoute(drag) },
      { label: 'Timings', lines: describeTimings(drag) },
      { label: 'Result', lines: describeResults(drag) },
    ].filter(({ lines }) => lines.length > 0);
  }

  #note(change: (drag: Drag) => unknown): void {
    if (!this.#drag) return;
    change(this.#drag);
    this.emit('change');
  }
}

function newDrag(): Drag {
  return { timings: {}, results: [] };
}

function sinceDrop({ droppedAt }: Drag): number | undefined {
  return droppedAt === undefined ? undefined : performance.now() - droppedAt;
}

function finish(drag: Drag, result: string): void {
  drag.results.push(result);
  drag.timings.finished = sinceDrop(drag);
}

function describeRoute({ facts, inPage, readAs }: Drag): string[] {
  if (!facts && !inPage) return [];
  const route = facts?.isTaken
    ? `Read by Intray${readAs ? `, as ${readAs}` : ''}`
    : `Left to Chromium${inPage ? `, which delivered ${counted(inPage.fileCount, 'file')}` : ''}`;
  if (!facts) return [route];
  const source = `The source is ${facts.isAsynchronous ? 'asynchronous' : 'synchronous'}`;
  return [route, source, ...(facts.allowsCopy ? [] : ['Refused, since the source does not offer to copy'])];
}

function describeTimings({ timings: { held, listed, finished } }: Drag): string[] {
  const line = (text: string, time?: number): string[] =>
    time === undefined ? [] : [`${text} ${Math.round(time)} ms`];
  return [
    ...line('The window waited', held),
    ...line('Files listed after', listed),
    ...line('Last result after', finished),
  ];
}

function describeResults({ results, droppedAt }: Drag): string[] {
  if (results.length === 0) return droppedAt === undefined ? [] : ['Nothing has arrived'];
  // Failures first, since they are what a report is for.
  const isFailure = (result: string): number => Number(result.startsWith('failed'));
  const listed = results.toSorted((a, b) => isFailure(b) - isFailure(a)).slice(0, LISTED_RESULTS);
  return results.length > listed.length ? [...listed, `and ${results.length - listed.length} more`] : listed;
}

function describeResult({ result, stored }: ResultReport): string {
  if (result.outcome === 'failed') return describeFailure(result.error.code, result.error.message);
  if (!stored) return result.outcome;
  const { item, childCount } = stored;
  const children = item.kind === 'file' ? [] : [countedChildren(item, childCount)];
  return `${result.outcome}: ${[item.kind, counted(item.size, 'byte'), ...children, item.status].join(', ')}`;
}

function describeFailure(code: string, message: string): string {
  return `failed: ${[code, ...(WINDOWS_ERROR.exec(message) ?? [])].join(', ')}`;
}

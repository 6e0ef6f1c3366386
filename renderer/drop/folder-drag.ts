import type { DragEvent as ReactDragEvent } from 'react';
import { moveFolder } from '../filing/folder-edits.ts';
import { canNest } from '../filing/folder-paths.ts';
import { dropFolder } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { folderAt } from './drops.ts';

/** Nests a folder in the one that it is dropped on. The drag holds no files, so `takeDrops` must not see it. */
export function dragFolder(start: ReactDragEvent, path: string): void {
  start.stopPropagation();
  start.dataTransfer.setData('application/x-intray-folder', '');
  start.dataTransfer.effectAllowed = 'move';
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  document.body.classList.add('dragging-folder');

  function parentAt(event: DragEvent): string | undefined {
    event.stopPropagation();
    const parent = (event.target as Element).closest('[data-drop-top]') ? '' : folderAt(event.target);
    if (parent === undefined || !canNest(path, parent)) return undefined;
    event.preventDefault();
    return parent;
  }

  function end(): void {
    listening.abort();
    document.body.classList.remove('dragging-folder');
    dropFolder.set(undefined);
  }

  function drop(event: DragEvent): void {
    const parent = parentAt(event);
    end();
    if (parent !== undefined) moveFolder(path, parent).catch(showError);
  }

  addEventListener('dragenter', (event) => dropFolder.set(parentAt(event)), options);
  addEventListener('dragover', (event) => dropFolder.set(parentAt(event)), options);
  addEventListener('dragleave', (event) => event.stopPropagation(), options);
  addEventListener('drop', drop, options);
  addEventListener('dragend', end, options);
  // A row that leaves the tree during its drag never hears of the end.
  addEventListener('pointermove', ({ buttons }) => buttons === 0 && end(), options);
}

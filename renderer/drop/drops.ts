import { addFiles, request, tell } from '../bridge.ts';
import { isTextField } from '../shortcuts.ts';
import { shownFolder } from '../state/folders.ts';
import { dragOver, dropFolder } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { explainEmptyDrop, forgetEmptyDrop } from './empty-drop.ts';

const CHUNK_BYTES = 1024 * 1024;

/** The elements that a drag has entered and not yet left. It enters the next before it leaves the last. */
const entered = new Set<EventTarget | null>();
/** The page's own drag passes over it on the way out, and is not invited to drop. */
let isDraggingOut = false;

/** Makes a whole document take drops: the page's own, and that of the frame that shows mail. */
export function takeDrops(target: Document): void {
  // Selected text must not start a drag that ends here as a drop without files.
  target.addEventListener('dragstart', (event) => event.preventDefault());
  target.addEventListener('dragenter', (event) => {
    entered.add(event.target);
    accept(event);
  });
  target.addEventListener('dragover', accept);
  target.addEventListener('dragleave', (event) => {
    entered.delete(event.target);
    if (entered.size === 0) endDrag();
  });
  // A drag does not always say that it left, but no pointer moves while one lasts.
  target.addEventListener(
    'pointermove',
    ({ buttons }) => buttons === 0 && (dragOver.get() || isDraggingOut) && endDrag(),
  );
  target.addEventListener('drop', (event) => {
    event.preventDefault();
    endDrag();
    forgetEmptyDrop();
    const { files = [] } = event.dataTransfer ?? {};
    // A key file that is dropped on the dialog that asks for one must not end up in the library.
    const fileField = document.querySelector<HTMLInputElement>('dialog input[type=file]');
    if (fileField && files instanceof FileList && files.length === 1) fileField.files = files;
    else if (files.length > 0) add([...files], folderAt(event.target));
    else if (event.dataTransfer) explainEmptyDrop(event.dataTransfer);
  });
}

/** Replaces the page's own drag with one of real files, which other programs take. */
export function dragOut(event: Pick<Event, 'preventDefault'>, ids: string[]): void {
  event.preventDefault();
  isDraggingOut = true;
  tell('start-drag', ids);
}

export function takePastes(target: Document): void {
  target.addEventListener('paste', (event) => {
    const files = [...(event.clipboardData?.files ?? [])];
    // Office puts a picture of copied text beside the text.
    if (isTextField(event.target) && (files.length === 0 || event.clipboardData?.getData('text/plain'))) return;
    event.preventDefault();
    if (files.length > 0) add(files, shownFolder());
    else tell('paste', shownFolder());
  });
}

/** The library's folder that takes a drop on this element, if any does. */
export function folderAt(target: EventTarget | null): string | undefined {
  return target instanceof Element ? target.closest<HTMLElement>('[data-drop-folder]')?.dataset.dropFolder : undefined;
}

function accept(event: DragEvent): void {
  event.preventDefault();
  // Never move: Outlook would delete the user's message.
  if (event.dataTransfer) event.dataTransfer.dropEffect = 'copy';
  if (!dragOver.get() && !isDraggingOut) dragOver.set(true);
  dropFolder.set(folderAt(event.target));
}

function endDrag(): void {
  entered.clear();
  isDraggingOut = false;
  dragOver.set(false);
  dropFolder.set(undefined);
}

function add(files: File[], folder?: string): void {
  const pathless = addFiles(files, folder).flatMap((index) => files[index] ?? []);
  for (const file of pathless) send(file, folder).catch(showError);
}

async function send(file: File, folder?: string): Promise<void> {
  const stream = await request('stream-open', { name: file.name, size: file.size, folder });
  let complete = false;
  try {
    // Even an empty file is read once, since a folder or a vanished file looks empty until then.
    for (let start = 0; !complete; start += CHUNK_BYTES) {
      const part = file.size === 0 ? file : file.slice(start, start + CHUNK_BYTES);
      if (!(await request('stream-write', { stream, bytes: new Uint8Array(await part.arrayBuffer()) }))) break;
      complete = start + CHUNK_BYTES >= file.size;
    }
  } catch {
    // Main reports an incomplete stream by name.
  }
  await request('stream-close', { stream, complete });
}

import koffi from 'koffi';
import type { WindowPoint } from '../../contract/drag.ts';
import type { Transfer } from '../receiver.ts';
import { GetPropW, POINTER, type Pointer, RegisterDragDrop, RevokeDragDrop } from './api.ts';
import { check, interfaceId, method, releasing, S_OK, Unknown } from './com.ts';
import { createComObject } from './com-object.ts';
import { DROP_EFFECT, isAsynchronous, needsNativeHandling } from './data-object.ts';
import { DragImage } from './drag-image.ts';
import { offeredFormats } from './offered-formats.ts';
import { pointInWindow, type ScreenPoint } from './pointer.ts';
import { type ReadLimits, readDrop } from './reader.ts';

/** Where OLE keeps a window's drop target. No documented call returns it. */
const TARGET_PROPERTY = 'OleDropTargetInterface';

type Position = [keys: number, point: ScreenPoint];
const POSITION = ['uint32', 'uint64'];
const WITH_DATA = [POINTER, ...POSITION, POINTER];
const WITHOUT_DATA = [...POSITION, POINTER];

const DropTarget = {
  id: interfaceId('00000122-0000-0000-c000-000000000046'),
  dragEnter: method<[data: Pointer, ...Position, effect: Pointer]>(3, WITH_DATA),
  dragOver: method<[...Position, effect: Pointer]>(4, WITHOUT_DATA),
  dragLeave: method<[]>(5, []),
  drop: method<[data: Pointer, ...Position, effect: Pointer]>(6, WITH_DATA),
};

export interface DragFacts {
  formats: string[];
  /** False if it is left to Chromium. */
  isTaken: boolean;
  isAsynchronous: boolean;
  allowsCopy: boolean;
}

export interface DropListener {
  /** Any drag, taken or forwarded, has entered or has ended. */
  onDrag(active: boolean): void;
  /** A drag has entered. `inspect` calls its source, and works only until this returns. */
  onOffer(inspect: () => DragFacts): void;
  /** A drag that Chromium does not get to see is at this point, or has gone. */
  onHover(point: WindowPoint | null): void;
  /** Call `read` at once. It may block, and its transfer must be read to the end, or the source is never released. */
  onDrop(point: WindowPoint, read: () => Transfer): void;
  onFault(error: unknown): void;
}

/** Puts a drop target in front of the window's own, and returns the function that takes it away. */
export function wrapDropTarget(windowHandle: Buffer, listener: DropListener, limits: ReadLimits): () => void {
  const window = windowHandle.readBigUInt64LE();
  const original = GetPropW(window, TARGET_PROPERTY);
  if (original === null) throw new Error('the window has no drop target');
  const wrapper = createWrapper(window, original, listener, limits);
  try {
    replaceTarget(window, wrapper, original);
  } catch (error) {
    Unknown.release(wrapper);
    throw error;
  }

  const unwrap = (): void => {
    process.off('exit', unwrap);
    releasing(wrapper, () => {
      // Chromium revokes whatever is registered when it destroys the window.
      if (GetPropW(window, TARGET_PROPERTY) === wrapper) replaceTarget(window, original, wrapper);
    });
  };
  // Windows must not call into JavaScript that has shut down.
  process.prependListener('exit', unwrap);
  return unwrap;
}

function replaceTarget(window: Pointer, next: Pointer, current: Pointer): void {
  check(RevokeDragDrop(window));
  const result = RegisterDragDrop(window, next);
  if (result < 0) RegisterDragDrop(window, current);
  check(result);
}

function createWrapper(window: Pointer, original: Pointer, listener: DropListener, limits: ReadLimits): Pointer {
  const image = new DragImage(window);
  let taken = false;

  function dragEnter(data: Pointer, keys: number, point: ScreenPoint, effect: Pointer): number {
    return copyOnly(effect, (allowed) => {
      taken = true; // If what follows throws, the original must not get the rest of a drag that it never saw enter.
      listener.onDrag(true);
      const isTaken = needsNativeHandling(data);
      listener.onOffer(() => ({
        formats: offeredFormats(data),
        isTaken,
        isAsynchronous: isAsynchronous(data),
        allowsCopy: allowed,
      }));
      taken = isTaken;
      if (!taken) return DropTarget.dragEnter(original, data, keys, point, effect);
      image.enter(data, point, effectOf(allowed));
      if (allowed) listener.onHover(pointInWindow(window, point));
      return S_OK;
    });
  }

  function dragOver(keys: number, point: ScreenPoint, effect: Pointer): number {
    return copyOnly(effect, (allowed) => {
      if (!taken) return DropTarget.dragOver(original, keys, point, effect);
      image.move(point, effectOf(allowed));
      if (allowed) listener.onHover(pointInWindow(window, point));
      return S_OK;
    });
  }

  function dragLeave(): number {
    return endingDrag(() => (taken ? S_OK : DropTarget.dragLeave(original)));
  }

  function drop(data: Pointer, keys: number, point: ScreenPoint, effect: Pointer): number {
    return copyOnly(effect, (allowed) =>
      endingDrag(() => {
        if (!taken) return DropTarget.drop(original, data, keys, point, effect);
        // First, since the helper may call the source, which the reader then keeps busy.
        image.drop(data, point, effectOf(allowed));
        if (allowed) listener.onDrop(pointInWindow(window, point), () => readDrop(data, limits));
        return S_OK;
      }),
    );
  }

  function endingDrag(handle: () => number): number {
    try {
      return handle();
    } finally {
      image.leave();
      listener.onDrag(false);
      if (taken) listener.onHover(null);
    }
  }

  const wrapper = createComObject({
    id: DropTarget.id,
    methods: [
      { parameters: WITH_DATA, run: dragEnter },
      { parameters: WITHOUT_DATA, run: dragOver },
      { parameters: [], run: dragLeave },
      { parameters: WITH_DATA, run: drop },
    ],
    onFault: listener.onFault,
    onLastRelease: () => Unknown.release(original),
  });
  Unknown.addRef(original);
  return wrapper;
}

function effectOf(allowed: boolean): number {
  return allowed ? DROP_EFFECT.copy : DROP_EFFECT.none;
}

/**
 * Told that a drag was a move, Outlook deletes the message. So `handle` finds at most copy on offer, whatever it
 * answers is cut down to that, and if it throws the answer is none.
 */
function copyOnly(effect: Pointer, handle: (allowed: boolean) => number): number {
  const offered = koffi.decode.uint32(effect) & DROP_EFFECT.copy;
  let answer = DROP_EFFECT.none;
  koffi.encode(effect, 'uint32', offered);
  try {
    const result = handle(offered !== DROP_EFFECT.none);
    answer = koffi.decode.uint32(effect) & offered;
    return result;
  } finally {
    koffi.encode(effect, 'uint32', answer);
  }
}

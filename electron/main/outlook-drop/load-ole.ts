import type { wrapDropTarget } from '../../ole/win32/drop-target.ts';
import type { readClipboard } from '../../ole/win32/reader.ts';

export interface Ole {
  wrapDropTarget: typeof wrapDropTarget;
  readClipboard: typeof readClipboard;
}

/** Undefined on other systems, which never load koffi. */
export const loadOle: (() => Promise<Ole>) | undefined =
  process.platform === 'win32'
    ? async () => ({
        ...(await import('../../ole/win32/drop-target.ts')),
        ...(await import('../../ole/win32/reader.ts')),
      })
    : undefined;

import type { Pin } from '../../electron/contract/shelf.ts';
import { request } from '../bridge.ts';
import { revision } from './from-main.ts';
import { type Loaded, useLoaded, useStore } from './store.ts';

/** The folders on the shelf. */
export function usePins(): Loaded<Pin[]> {
  return useLoaded(useStore(revision), () => request('pins'));
}

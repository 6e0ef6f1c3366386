import type { Services } from '../app-state.ts';
import type { MainHandlers } from './router.ts';

/** What both windows may ask about the shelf's folders. */
export function pinRequests({ pins }: Services) {
  return {
    pins: () => pins.list(),
    pin: (folder) => pins.pin(folder),
    unpin: (folder) => pins.unpin(folder),
  } satisfies Partial<MainHandlers>;
}

export function shelfRequests(services: Services) {
  const { pins, shelf } = services;
  return {
    ...pinRequests(services),
    async pin(folder) {
      await pins.pin(folder);
      shelf.setShown(true);
    },
    'toggle-shelf': () => shelf.setShown(!shelf.isShown),
  } satisfies Partial<MainHandlers>;
}

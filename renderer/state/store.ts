import { useEffect, useRef, useState, useSyncExternalStore } from 'react';
import { messageOf } from '../../electron/contract/failure.ts';

export interface Loaded<T> {
  /** The latest answer, which stays while the next is loading. */
  value?: T;
  error?: string;
}

export interface Store<T> {
  get(): T;
  set(value: T): void;
  subscribe(listener: () => void): () => void;
}

/** State that commands and events change from outside React. */
export function createStore<T>(initial: T): Store<T> {
  const listeners = new Set<() => void>();
  let current = initial;
  return {
    get: () => current,
    set(value) {
      current = value;
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

export function useStore<T>(store: Store<T>): T {
  return useSyncExternalStore(store.subscribe, store.get);
}

/**
 * Runs `load` whenever `key` changes. One runs at a time and the last always runs, so fast typing or a busy library
 * neither queues up work for the engine nor starves the page of answers.
 */
export function useLoaded<T>(key: unknown, load: () => Promise<T>): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  const queue = useRef<{ busy: boolean; next?: () => Promise<T> }>({ busy: false }).current;

  async function drain(): Promise<void> {
    queue.busy = true;
    for (let next = queue.next; next; next = queue.next) {
      queue.next = undefined;
      try {
        setLoaded({ value: await next() });
      } catch (error) {
        setLoaded({ error: messageOf(error) });
      }
    }
    queue.busy = false;
  }

  // biome-ignore lint/correctness/useExhaustiveDependencies: the key stands for all that `load` depends on.
  useEffect(() => {
    queue.next = load;
    if (!queue.busy) void drain();
  }, [key]);

  return loaded;
}

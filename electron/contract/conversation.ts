import type { Item } from './item.ts';

export interface Conversation {
  /** Oldest first. `sender` is the name, else the address. */
  messages: { item: Item; sender: string | null; date: string }[];
  /** It has more messages than are listed. */
  cut: boolean;
}

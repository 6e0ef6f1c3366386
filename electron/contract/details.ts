import type { Item } from './item.ts';
import type { Message } from './message.ts';

export interface ItemDetails {
  item: Item;
  parent: Item | null;
  /** The first few hundred; a mailbox may have many more. */
  children: Item[];
  childCount: number;
  trashed: boolean;
  /** Why the file is not there, when it was moved or deleted outside Intray. */
  problem: string | null;
}

export interface MessagePreview {
  message: Message;
  /** Each content id or location that the body may refer to, with the id of that item. */
  references: [string, string][];
}

export interface TextPreview {
  /** An extract is the text read out of a document, without its layout. */
  form: 'plain' | 'html' | 'extract';
  text: string;
  cut: boolean;
}

export interface Overview {
  isEmpty: boolean;
  attention: number;
  trash: number;
}

import type { Item } from './item.ts';

export const SIGNING_SCHEMES = ['standard', 'body', 'timestamped'] as const;

/** An OAuth 2 client that gets its tokens with the client-credentials grant. */
export interface OAuthClient {
  tokenUrl: string;
  clientId: string;
  secretFile: string;
  scope?: string;
}

/** An endpoint, exactly as `intray webhook list --json` prints it. It says where its secrets are, never what. */
export interface Webhook {
  id: string;
  url: string;
  scheme: (typeof SIGNING_SCHEMES)[number];
  /** The header that carries the signature in the `body` scheme. */
  header: string | null;
  secretFile: string;
  oauth: OAuthClient | null;
  timeoutSeconds: number;
  /** False once it has answered 410. */
  enabled: boolean;
  /** How many events wait for it, and how many have used up their tries. */
  pending: number;
  failed: number;
}

/** One try, exactly as `intray webhook log --json` prints it. */
export interface WebhookAttempt {
  eventId: string;
  webhookId: string;
  url: string;
  /** The name of the item that the event is about. */
  name: string;
  at: string;
  /** 1 for the first try. */
  attempt: number;
  /** Null when no answer came. */
  status: number | null;
  /** `retry` is tried again at `retryAt`; `failed` only when asked. */
  outcome: 'delivered' | 'retry' | 'failed';
  retryAt: string | null;
  message: string;
}

/** The body of a request. */
export interface ItemStoredEvent {
  id: string;
  type: 'item.stored';
  version: 1;
  timestamp: string;
  data: {
    item: Item;
    /** At every depth, parents first. A mailbox may have more than are listed. */
    attachments: Item[];
    attachmentCount: number;
  };
}

export type NewWebhook = Omit<Webhook, 'id' | 'enabled' | 'pending' | 'failed'>;

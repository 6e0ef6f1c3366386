import type { Search } from './search.ts';
import type { ArchiveFormat, Finding } from './transfer.ts';
import type { Webhook, WebhookAttempt } from './webhook.ts';

export interface ExportChoice {
  /** Everything, what a search finds, or these ids. */
  scope: 'library' | Search | string[];
  format: ArchiveFormat;
  /** The age public key to encrypt a ZIP to. */
  recipient?: string;
}

export interface Verification {
  files: number;
  /** The first few hundred. */
  findings: Finding[];
  findingCount: number;
}

export interface WatchedFolder {
  folder: string;
  /** A sentence on what is wrong, or null while all is well. */
  trouble: string | null;
}

export interface WebhookOverview {
  endpoints: Webhook[];
  /** The latest, newest first. */
  attempts: WebhookAttempt[];
}

import type { ExportChoice, Verification } from '../contract/admin.ts';
import type { LibraryRequests, Reply } from '../contract/ipc.ts';
import type { AddResult, Progress } from '../contract/result.ts';
import type { SecretInput } from '../contract/secret.ts';
import type { ExportSummary } from '../contract/transfer.ts';

export interface FileLocation {
  path: string;
  mediaType: string;
}

export interface LibraryChoice {
  /** Absent for the default library. */
  root?: string;
  mustExist: boolean;
}

/** What main can ask of the engine's process, once the library is open. */
export interface LibraryCalls extends LibraryRequests {
  'start-background'(): void;
  file(id: string): FileLocation;
  'add-paths'(job: { paths: string[]; skip: string[]; remembered: SecretInput[] }): void;
  'add-stream'(job: { name: string; size?: number; remembered: SecretInput[] }): void;
  unlock(job: { ids: string[]; secret: SecretInput }): void;
  /** Returns the paths written, which differ from those asked for where a name was taken. */
  'save-copies'(job: { ids: string[]; folder: string; name?: string }): string[];
  'empty-trash'(): number;
  export(job: ExportChoice & { destination: string }): ExportSummary;
  import(job: { source: string; identityFile?: string }): void;
  verify(): Verification;
  /** Runs until it is aborted. */
  watch(job: { folder: string; mustExist: boolean; remembered: SecretInput[] }): void;
}

export interface EngineCalls extends LibraryCalls {
  /** Returns the library's folder. */
  open(choice: LibraryChoice): string;
  close(): void;
  /** Before the library is opened. Returns how many files became items. */
  rebuild(choice: LibraryChoice): number;
}

export type CallName = keyof EngineCalls;
export type CallArgument<N extends CallName> = Parameters<EngineCalls[N]>[0];
export type CallResult<N extends CallName> = ReturnType<EngineCalls[N]>;

/** What a long call says while it runs. */
export type Report =
  | { type: 'counted'; inputs: number }
  | { type: 'started'; source: string }
  | { type: 'status'; text: string }
  | { type: 'progress'; progress: Progress }
  | { type: 'result'; result: AddResult; note?: string };

/** What the engine says unasked. */
export type EngineEvent = { type: 'changed' } | { type: 'warning'; text: string };

export type ToEngine =
  | { type: 'call'; id: number; name: CallName; argument: unknown }
  | { type: 'abort'; id: number }
  /** Answers a pull. Null ends the stream. */
  | { type: 'chunk'; id: number; reply: Reply<Uint8Array | null> };

export type FromEngine =
  | { type: 'reply'; id: number; reply: Reply<unknown> }
  | { type: 'report'; id: number; report: Report }
  | { type: 'pull'; id: number }
  | { type: 'event'; event: EngineEvent };

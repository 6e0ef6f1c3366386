export type FailureCode =
  | 'not-found'
  | 'unreadable'
  | 'source-changed'
  | 'wrong-key'
  | 'bad-key'
  | 'ambiguous-key'
  | 'damaged'
  | 'hash-mismatch'
  | 'exists'
  | 'disk-full'
  | 'write-failed'
  | 'library-unavailable'
  | 'library-damaged'
  | 'library-too-new'
  | 'no-such-bucket'
  | 'access-denied'
  | 'unreachable'
  | 'refused'
  | 'cancelled'
  | 'crashed'
  | 'usage'
  | 'internal';

/** `message` is for people: it names the file, the cause and the next step. */
export interface Failure {
  code: FailureCode;
  message: string;
}

export class IntrayError extends Error implements Failure {
  constructor(
    readonly code: FailureCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The `code` of a system or SQLite error, such as `ENOENT`; empty for any other. */
export function codeOf(error: unknown): string {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : '';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Errors lose their code between processes, so they travel as values. */
export type Reply<T> = { ok: true; value: T } | { ok: false; failure: Failure };

export function unwrap<T>(reply: Reply<T>): T {
  if (reply.ok) return reply.value;
  throw new IntrayError(reply.failure.code, reply.failure.message);
}

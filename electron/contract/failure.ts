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
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export const KEY_DERIVATIONS = ['md5', 'sha256', 'pbkdf2'] as const;
export const KEY_BITS = [128, 192, 256] as const;
export const MAX_ITERATIONS = 100_000_000;
/** Far more than the largest RSA key needs. */
export const MAX_KEY_FILE_BYTES = 64 * 1024;

/** What a person gives to open what is locked. It survives JSON, so that it can be remembered. */
export type SecretInput =
  | ({ kind: 'password'; password: string } & Derivation)
  /** A pasted AES key or RSA private key. An empty `iv` counts as none. */
  | { kind: 'key'; key: string; iv?: string }
  /** The bytes of a file that holds either kind of key. A .p12 or a PEM key may have a `password` of its own. */
  | { kind: 'key-file'; base64: string; iv?: string; password?: string };

/** How a password became a key. What is left out is worked out from the blob. */
export type Derivation = { kdf?: 'md5' | 'sha256' | 'pbkdf2'; iterations?: number; bits?: 128 | 192 | 256 };

/** A file that was named on the command line. Unlike `SecretInput`, it says what the file must hold. */
export type SecretFile = { kind: 'file'; label: string; bytes: Uint8Array } & (
  | ({ holds: 'password' } & Derivation)
  | { holds: 'key'; iv?: string }
  | { holds: 'private-key'; password?: GivenSecret }
);

export type GivenSecret = SecretInput | SecretFile;

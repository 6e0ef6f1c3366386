import * as v from 'valibot';

export const KEY_DERIVATIONS = ['md5', 'sha256', 'pbkdf2'] as const;
export const KEY_BITS = [128, 192, 256] as const;
export const MAX_ITERATIONS = 100_000_000;
/** Far more than the largest RSA key needs. */
export const MAX_KEY_FILE_BYTES = 64 * 1024;

const text = v.pipe(v.string(), v.maxLength(2 * MAX_KEY_FILE_BYTES));

export const secretInputSchema = v.variant('kind', [
  v.object({
    kind: v.literal('password'),
    password: text,
    kdf: v.optional(v.picklist(KEY_DERIVATIONS)),
    iterations: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_ITERATIONS))),
    bits: v.optional(v.picklist(KEY_BITS)),
  }),
  /** A pasted AES key or RSA private key. An empty `iv` counts as none. */
  v.object({ kind: v.literal('key'), key: text, iv: v.optional(text) }),
  /** The bytes of a file that holds either kind of key. */
  v.object({ kind: v.literal('key-file'), base64: text, iv: v.optional(text) }),
]);

/** What a person gives to open a blob. It survives JSON, so that it can be remembered. */
export type SecretInput = v.InferOutput<typeof secretInputSchema>;

/** How a password became a key. What is left out is worked out from the blob. */
export type Derivation = Omit<Extract<SecretInput, { kind: 'password' }>, 'kind' | 'password'>;

/** A file that was named on the command line. Unlike `SecretInput`, it says what the file must hold. */
export type SecretFile = { kind: 'file'; label: string; bytes: Uint8Array } & (
  | ({ holds: 'password' } & Derivation)
  | { holds: 'key' | 'private-key'; iv?: string }
);

export type GivenSecret = SecretInput | SecretFile;

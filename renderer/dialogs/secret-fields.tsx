import { type ReactNode, useEffect, useRef, useState } from 'react';
import {
  KEY_BITS,
  KEY_DERIVATIONS,
  MAX_ITERATIONS,
  MAX_KEY_FILE_BYTES,
  type SecretInput,
} from '../../electron/contract/secret.ts';
import { Choices, Field, textOf } from '../components/form.tsx';

export type SecretKind = SecretInput['kind'] | 'certificate';

const KINDS: Record<SecretKind, string> = {
  password: 'A password',
  certificate: 'A certificate',
  key: 'A key',
  'key-file': 'A key file',
};

export function SecretFields({ likeliest }: { likeliest: SecretKind }): ReactNode {
  const [kind, setKind] = useState(likeliest);
  const first = useRef<HTMLInputElement>(null);
  useEffect(() => first.current?.focus(), []);

  return (
    <>
      <Choices legend="What do you have?" labels={KINDS} value={kind} onChange={setKind} />
      {kind === 'password' && (
        <Field label="Password">
          <input ref={first} name="password" type="password" required maxLength={MAX_KEY_FILE_BYTES} />
        </Field>
      )}
      {kind === 'key' && (
        <Field label="Key, in hex, base64 or PEM">
          <textarea name="key" rows={3} required maxLength={MAX_KEY_FILE_BYTES} />
        </Field>
      )}
      {kind === 'key-file' && (
        <Field label="Key file">
          <input name="file" type="file" required />
        </Field>
      )}
      {kind === 'certificate' && (
        <>
          <Field label="Certificate with its private key (.p12, .pfx or .pem)">
            <input ref={first} name="file" type="file" required />
          </Field>
          <Field label="Its password, if it has one">
            <input name="password" type="password" maxLength={MAX_KEY_FILE_BYTES} />
          </Field>
        </>
      )}
      <details hidden={kind === 'certificate'}>
        <summary className="faint">More options</summary>
        <div className="field-row">
          {kind === 'password' ? (
            <DerivationFields />
          ) : (
            <Field label="IV, in hex">
              <input name="iv" placeholder="Only if the file does not start with it" maxLength={200} />
            </Field>
          )}
        </div>
      </details>
    </>
  );
}

function DerivationFields(): ReactNode {
  const select = (name: string, values: readonly (string | number)[]): ReactNode => (
    <select name={name}>
      <option value="">Work it out</option>
      {values.map((value) => (
        <option key={value}>{value}</option>
      ))}
    </select>
  );
  return (
    <>
      <Field label="Derivation">{select('kdf', KEY_DERIVATIONS)}</Field>
      <Field label="Iterations">
        <input name="iterations" type="number" min={1} max={MAX_ITERATIONS} placeholder="10000" />
      </Field>
      <Field label="Key size">{select('bits', KEY_BITS)}</Field>
    </>
  );
}

export async function readSecret(values: FormData): Promise<SecretInput> {
  const [file, key, iv] = [values.get('file'), textOf(values, 'key'), textOf(values, 'iv')];
  if (key) return { kind: 'key', key, iv };
  if (file instanceof File) {
    if (file.size > MAX_KEY_FILE_BYTES) throw new Error(`${file.name} is too large to be a key. Choose another file.`);
    const base64 = btoa(String.fromCharCode(...new Uint8Array(await file.arrayBuffer())));
    return { kind: 'key-file', base64, iv, password: textOf(values, 'password') };
  }
  return {
    kind: 'password',
    password: textOf(values, 'password') ?? '',
    kdf: KEY_DERIVATIONS.find((kdf) => kdf === values.get('kdf')),
    iterations: Number(values.get('iterations')) || undefined,
    bits: KEY_BITS.find((bits) => bits === Number(values.get('bits'))),
  };
}

import { createPrivateKey, type KeyObject } from 'node:crypto';
import forge from 'node-forge';

const { asn1, pkcs12, pki } = forge;
const KEY_BAGS = [pki.oids.keyBag, pki.oids.pkcs8ShroudedKeyBag];
/** The version and the contents. A checksum follows, which is slow and says nothing that decrypting does not. */
const WITHOUT_CHECKSUM = 2;

/** The RSA private keys in a .p12 or .pfx file. Undefined if none of the passwords opens it. */
export function decryptKeyStore(file: Buffer, passwords: string[]): KeyObject[] | undefined {
  // The older ciphers take the password in UTF-16, and the newer in UTF-8, which forge leaves to its caller.
  for (const password of new Set(passwords.flatMap((text) => [text, Buffer.from(text).toString('latin1')]))) {
    try {
      const store = asn1.fromDer(file.toString('latin1'), false);
      store.value = (store.value as forge.asn1.Asn1[]).slice(0, WITHOUT_CHECKSUM);
      return pkcs12
        .pkcs12FromAsn1(store, false, password)
        .safeContents.flatMap(({ safeBags }) => safeBags)
        .flatMap(({ type, key }) => (KEY_BAGS.includes(type) && key ? createPrivateKey(pki.privateKeyToPem(key)) : []));
    } catch {
      // A wrong password gives noise, which fails in any of several ways.
    }
  }
  return undefined;
}

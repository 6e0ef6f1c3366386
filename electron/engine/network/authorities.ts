import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import tls, { type SecureContext } from 'node:tls';
import { codeOf, IntrayError, messageOf } from '../../contract/failure.ts';
import { decodeSavedText } from '../bytes/unicode.ts';

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
const UNKNOWN_AUTHORITY = /SELF_SIGNED_CERT|^UNABLE_TO_(GET_ISSUER_CERT|VERIFY_LEAF)/;

let loaded: { bundle: string; context: SecureContext } | undefined;

/** Node's authorities and those in AWS_CA_BUNDLE. Undefined without a bundle, which leaves Node's. */
export function trustedAuthorities(): SecureContext | undefined {
  const { AWS_CA_BUNDLE: bundle, NODE_EXTRA_CA_CERTS: extra } = process.env;
  if (!bundle) return undefined;
  if (loaded?.bundle !== bundle) {
    // Naming any authority replaces all of Node's, so they are named again.
    const extras = extra && existsSync(extra) ? [readFileSync(extra, 'utf8')] : [];
    loaded = {
      bundle,
      context: tls.createSecureContext({ ca: [...tls.rootCertificates, ...extras, ...read(bundle)] }),
    };
  }
  return loaded.context;
}

/** What to tell a person whose connection failed for want of a private authority. */
export function authorityAdvice(error: unknown): string | undefined {
  if (!UNKNOWN_AUTHORITY.test(codeOf(error))) return undefined;
  return "Its certificate is from an unknown authority. If that is the office's own, name its file in AWS_CA_BUNDLE.";
}

/** PEM, or the single DER certificate that Windows exports by default. */
function read(bundle: string): string[] {
  try {
    const bytes = readFileSync(bundle);
    const certificates = decodeSavedText(bytes).match(PEM_CERTIFICATE) ?? [bytes];
    return certificates.map((certificate) => new X509Certificate(certificate).toString());
  } catch (error) {
    const cause = codeOf(error) || messageOf(error);
    throw new IntrayError('usage', `AWS_CA_BUNDLE names ${bundle}, which gave no certificates (${cause}). Correct it.`);
  }
}

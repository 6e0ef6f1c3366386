const KEPT = 'It is kept as it came';

/** Why protected mail shows no attachments, and what to do about it. */
export const PROTECTED_MAIL = {
  encrypted: `The message is encrypted with S/MIME, so its text and attachments cannot be read here. ${KEPT}; open it in a mail program that has the recipient's certificate.`,
  pgp: `The message is encrypted with OpenPGP, so its text and attachments cannot be read here. ${KEPT}; open it in a mail program that has the recipient's key.`,
  rights: `The message is rights-protected, so its text and attachments cannot be read here. ${KEPT}; open it in Outlook, signed in as a recipient.`,
  damaged: `The message's S/MIME wrapping is damaged or cut short, so its text and attachments cannot be read. ${KEPT}; ask the sender for another copy.`,
} as const;

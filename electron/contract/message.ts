/** Either half may be empty. `address` is an SMTP address, never an X.500 one. */
export interface Person {
  name: string;
  address: string;
}

/** A fact about an appointment, contact or task, such as `Location`. Times are ISO 8601 in UTC. */
export interface MessageField {
  label: string;
  value: string;
}

/** An email or Outlook item without its attachments. */
export interface Message {
  messageId: string | null;
  subject: string | null;
  from: Person | null;
  to: Person[];
  cc: Person[];
  bcc: Person[];
  /** The sent time, ISO 8601 in UTC. */
  date: string | null;
  /** The body as plain text, derived from the HTML or RTF where there is no other. */
  text: string;
  /** As the sender wrote it: not sanitised. */
  html: string | null;
  fields: MessageField[];
}

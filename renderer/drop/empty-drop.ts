import { dismissNotice, showNotice } from '../state/notices.ts';

const OUTLOOK_WEB_MAIL = ['maillistrow', 'multimaillistmessagerows', 'multimaillistconversationrows'];

const ADVICE = {
  webMail:
    'Outlook on the web hands over only a reference, not the mail itself. Choose Download (or Save as) from the message’s menu there, then drop the downloaded file here.',
  webAttachment:
    'Outlook on the web hands over only a reference, not the attachment itself. Choose Download from the attachment’s menu there, then drop the downloaded file here.',
  picture:
    'That drop held only the address of a picture, so nothing was stored. Copy the picture and paste it here, or save it and drop the file.',
  mailAddress: 'That drop held an email address, not a message, so nothing was stored. Drag the message itself.',
  link: 'That drop held no file, only a link, so nothing was stored. Download the document that it points to, then drop the downloaded file here.',
  text: 'That drop held no file, only text, so nothing was stored. Drag the whole message or document that the text is in.',
  unknown: 'That drop held no file, so nothing was stored. Save what you dragged to a folder, then drop it from there.',
};

let notice = 0;

/** Says what a drop without files did hold, and how to store that. */
export function explainEmptyDrop(data: DataTransfer): void {
  notice = showNotice({ text: ADVICE[contentOf(data)], important: false });
}

/** Beside the next drop, the advice would seem to be about that one. */
export function forgetEmptyDrop(): void {
  dismissNotice(notice);
}

function contentOf(data: DataTransfer): keyof typeof ADVICE {
  const has = (type: string): boolean => data.types.includes(type);
  if (OUTLOOK_WEB_MAIL.some(has)) return 'webMail';
  if (has('attachment')) return 'webAttachment';
  if (!has('text/uri-list')) return has('text/plain') || has('text/html') ? 'text' : 'unknown';
  if (/^mailto:/i.test(data.getData('text/uri-list'))) return 'mailAddress';
  return /^(<meta[^>]*>)?<img\b/i.test(data.getData('text/html')) ? 'picture' : 'link';
}

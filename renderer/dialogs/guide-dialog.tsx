import { marked } from 'marked';
import type { ReactNode } from 'react';
import guide from '../../native-docs/guide.md?raw';
import { Modal } from '../components/modal.tsx';

const PICTURES = import.meta.glob<string>('../../native-docs/images/*.png', {
  query: '?url',
  import: 'default',
  eager: true,
});

const [heading = '', ...lines] = guide.split('\n');
const html = marked.parse(lines.join('\n'), {
  async: false,
  walkTokens(token) {
    if (token.type === 'image') token.href = PICTURES[`../../native-docs/${token.href}`];
    // One below the dialog's own title.
    if (token.type === 'heading') token.depth += 1;
  },
});

/** The manual's page for office staff, as it was when the app was built. */
export default function GuideDialog(): ReactNode {
  return (
    <Modal title={heading.replace('# ', '').trim()} wide>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      {/* biome-ignore lint/security/noDangerouslySetInnerHtml: the text is Intray's own. */}
      <div className="modal-body guide" tabIndex={0} dangerouslySetInnerHTML={{ __html: html }} />
    </Modal>
  );
}

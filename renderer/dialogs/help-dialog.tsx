import { Fragment, type ReactNode } from 'react';
import { COMMANDS } from '../../electron/contract/commands.ts';
import { Modal } from '../components/modal.tsx';
import { describeShortcut } from '../shortcuts.ts';

type Tip = [keys: string, meaning: string];

const SEARCH_TIPS: Tip[] = [
  ['inv march', 'Words that start so, anywhere'],
  ['"price list"', 'These words together'],
  ['from:accounts', 'From this sender'],
  ['to:sales', 'To this recipient'],
  ['type:pdf', 'This kind of file'],
  ['after:2025-03-01', 'On that day or later'],
  ['before:2025-04-01', 'Earlier than that day'],
];

export function HelpDialog(): ReactNode {
  const shortcuts = [...Object.values(COMMANDS), { label: 'Store copied mail or files', shortcut: 'CmdOrCtrl+V' }];
  const keyTips = shortcuts.flatMap(({ label, shortcut }): Tip[] =>
    shortcut ? [[describeShortcut(shortcut), label.replace(/[&…]/g, '')]] : [],
  );
  return (
    <Modal title="Search tips and shortcuts" wide>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div className="modal-body help" tabIndex={0}>
        <Tips title="Search" tips={SEARCH_TIPS} />
        <Tips title="Keyboard" tips={keyTips} />
      </div>
    </Modal>
  );
}

function Tips({ title, tips }: { title: string; tips: Tip[] }): ReactNode {
  return (
    <section>
      <h3>{title}</h3>
      <dl>
        {tips.map(([keys, meaning]) => (
          <Fragment key={keys}>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{meaning}</dd>
          </Fragment>
        ))}
      </dl>
    </section>
  );
}

import { Fragment, type ReactNode } from 'react';
import { COMMANDS, type CommandDescription } from '../../electron/contract/commands.ts';
import { VIEWS } from '../../electron/contract/search.ts';
import { Modal } from '../components/modal.tsx';
import { describeShortcut } from '../shortcuts.ts';

type Tip = [keys: string, meaning: string];

const SEARCH_TIPS: Tip[] = [
  ['inv march', 'Words that start so, anywhere'],
  ['"price list"', 'These words together'],
  ['invoice -draft', 'Without this word'],
  ['offer OR quote', 'Either word'],
  ['subject:offer', 'In the subject'],
  ['name:invoice', 'In the file name'],
  ['has:attachment', 'Mail with an attachment'],
  ['from:accounts', 'From this sender'],
  ['to:sales', 'To this recipient'],
  ['type:pdf', 'This kind of file'],
  ['in:clients/acme', 'In this folder or below'],
  ['tag:urgent', 'With this tag'],
  ['after:2025-03-01', 'On that day or later'],
  ['before:2025-04-01', 'Earlier than that day'],
  ['added-after:2026', 'Stored since then'],
];

const FILING_TIPS: Tip[] = [
  ['Drop on a folder', 'File mail, files or rows'],
  ['Drag a folder', 'Put it inside another'],
  ['Right-click a folder', 'Rename, move, remove'],
];

const VIEW_COMMANDS = VIEWS.map((view) => COMMANDS[`view-${view}`]);

export function HelpDialog(): ReactNode {
  const others = Object.values(COMMANDS).filter((command) => !VIEW_COMMANDS.includes(command));
  const keyTips = tipsFor([...others, { label: 'Store copied mail or files', shortcut: 'CmdOrCtrl+V' }]);
  return (
    <Modal title="Search tips and shortcuts" wide>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div className="modal-body help" tabIndex={0}>
        <Tips title="Search" tips={SEARCH_TIPS} />
        <Tips title="Keyboard" tips={keyTips} />
        <Tips title="Folders" tips={FILING_TIPS} />
        <Tips title="Views" tips={tipsFor(VIEW_COMMANDS).sort()} />
      </div>
    </Modal>
  );
}

function tipsFor(commands: CommandDescription[]): Tip[] {
  return commands.flatMap(({ label, shortcut }): Tip[] =>
    shortcut ? [[describeShortcut(shortcut), label.replace(/[&…]/g, '')]] : [],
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

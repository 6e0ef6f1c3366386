import { clipboard } from 'electron';
import type { DragFindings } from '../../contract/drag.ts';
import type { Services } from '../app-state.ts';
import { describeSystem } from './app-requests.ts';
import type { MainHandlers } from './router.ts';

/** Requests of Help > Check Outlook drag. */
export function dragCheckRequests(services: Services) {
  const { page, intake, dragCheck } = services;
  const findings = (): DragFindings => [
    ...dragCheck.findings(),
    { label: 'System', lines: [...describeSystem(services), describeMode(services)] },
  ];
  intake.on('result', (report) => dragCheck.stored(report));
  dragCheck.on('change', () => page.send('drag-findings', findings()));

  return {
    'check-drag': (isOpen) => dragCheck.setOpen(isOpen),
    'check-page-drop': (drop) => dragCheck.droppedInPage(drop),
    'copy-drag-check'() {
      const sections = findings().map(({ label, lines }) => [label, ...lines].join('\n  '));
      clipboard.writeText(`${sections.join('\n')}\n`);
    },
  } satisfies Partial<MainHandlers>;
}

function describeMode({ nativeTransfer: { isInForce }, settings, marker }: Services): string {
  if (isInForce === undefined) return 'Chromium handles every drop on this system';
  if (isInForce) return 'Direct drops from Outlook are on';
  if (settings.value.useChromiumDrops) return 'Compatibility mode, as chosen in Settings';
  return `Compatibility mode, since ${marker.crashedLastTime ? 'Intray died during a drop' : 'direct drops could not be set up'}`;
}

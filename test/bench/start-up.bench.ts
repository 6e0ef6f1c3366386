import { execFileSync } from 'node:child_process';
import { COMMAND_LINE } from '../../electron/tooling/build.ts';
import { median, printTable, withScratchFolder } from './support.ts';

const ROUNDS = 200;

/** `list` on the samples, beside starting Node. Without `measure`, whose helper programs would pad both times. */
export default function bench() {
  // Reading extra certificates slows every start of Node, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const time = (args: string[]) => {
    const started = performance.now();
    execFileSync(process.execPath, args, { env });
    return performance.now() - started;
  };
  return withScratchFolder(async (library) => {
    time([COMMAND_LINE, 'add', 'test/samples', '--library', library]);
    const rounds = Array.from({ length: ROUNDS }, () => [
      time(['-e', '0']),
      time([COMMAND_LINE, 'list', '--library', library]),
    ]);
    const [node, list] = [0, 1].map((contender) => median(rounds.map((round) => round[contender])));
    printTable([
      { 'node -e 0, ms': node.toFixed(1), 'intray list, ms': list.toFixed(1), Ratio: (list / node).toFixed(2) },
    ]);
  });
}

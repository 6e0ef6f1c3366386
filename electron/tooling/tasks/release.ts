import { packageApp } from '../packaging/package-app.ts';

export default function release(): Promise<void> {
  return packageApp({ release: true });
}

import { packageApp } from '../packaging/package-app.ts';

/** Builds the unpacked app, in release/ or in the folder given. */
export default function packageUnpacked([output]: string[]): Promise<void> {
  return packageApp({ release: false, output });
}

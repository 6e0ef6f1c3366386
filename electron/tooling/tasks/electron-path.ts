import { prepareApp } from '../electron-runtime.ts';

export default async function printElectronPath(): Promise<void> {
  console.log(await prepareApp());
}

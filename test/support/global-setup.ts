export { prepareCommandLine as setup } from '../../electron/tooling/build.ts';

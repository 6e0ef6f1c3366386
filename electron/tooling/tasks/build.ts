export { prepareCommandLine as default } from '../build.ts';

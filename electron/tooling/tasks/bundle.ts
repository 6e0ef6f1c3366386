export { bundle as default } from '../build.ts';

// The build points `contender` at one file of ../contenders, so a page holds one library only.
import * as contender from 'contender';
import * as containerWork from './container-work.js';
import * as reactWork from './react-work.jsx';

const workloads = { ...containerWork, ...reactWork };

globalThis.prepare = (name, size) => {
  if (!crossOriginIsolated) throw new Error('The page is not cross-origin isolated, so its clock is too coarse.');
  globalThis.work = workloads[name]({ ...contender }, size);
};

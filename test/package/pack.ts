import { createWorkbench } from './workbench.ts';

/** Packs the working tree once for all the package tests, which `inject('bench')`. */
export default async function pack(project) {
  const { remove, ...bench } = await createWorkbench();
  project.provide('bench', bench);
  return remove;
}

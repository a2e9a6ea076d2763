import { createWorkbench } from '../../package/workbench.ts';

/** Packs the working tree once for all the specs, which learn where it is from the environment. */
export default async function pack() {
  const workbench = await createWorkbench();
  process.env.EXAMPLES_TARBALL = workbench.tarball;
  process.env.EXAMPLES_FOLDER ||= workbench.folder;
  return () => workbench.remove();
}

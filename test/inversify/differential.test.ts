import { runDifferential } from './differential/compare.js';
import { asModules, throughRoot } from './differential/sides.js';

runDifferential(throughRoot);
runDifferential(asModules);

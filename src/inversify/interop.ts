import { Container } from 'inversify';
import type { Interop } from '../core/model/interop.js';
import { autobind, checkAutobound } from './autobind.js';
import { readClass } from './classes.js';
import { classOf, isContainer, loadModules, shapeOf } from './containers.js';
import type { MetadataReader } from './records.js';
import { selfCheck } from './self-check.js';
import { readTeardown } from './teardown.js';

/*
 * inversify's bindings run in our plans, so that they can inject what a scope binds. records.ts gets at them,
 * containers.ts lists them by level, bindings.ts turns each into a binding of ours, and injections.ts does the same for
 * what they ask for. A container's singletons stay the container's own: see container-singletons.ts.
 */

const unchecked: Interop = { shapeOf, loadModules, readClass, readTeardown, autobind, checkAutobound };

/** The same, with the self-check in front of the first use of inversify code. */
function checked(): Interop {
  const checkInstalled = (): void => selfCheck(Container, unchecked);
  return {
    ...unchecked,
    shapeOf(container) {
      if (isContainer(container)) selfCheck(classOf(container), unchecked);
      return unchecked.shapeOf(container);
    },
    loadModules: (...args) => (checkInstalled(), loadModules(...args)),
    readClass: (...args) => (checkInstalled(), readClass(...args)),
    readTeardown(Class) {
      if ((Reflect as MetadataReader).getOwnMetadataKeys?.(Class).length) checkInstalled();
      return readTeardown(Class);
    },
  };
}

/** What `scopewell` and `scopewell/core` hand to the core. */
export const inversify: Interop = process.env.NODE_ENV !== 'production' ? /* @__PURE__ */ checked() : unchecked;

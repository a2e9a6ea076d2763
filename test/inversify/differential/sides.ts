import { Container, ContainerModule } from 'inversify';
import { createRootScope, optional, qualified } from 'scopewell/core';

// A side takes a world and the options of its levels, outermost first, and gives:
//   containers   the real containers, by level
//   ask          puts a step's request to a level
//   close        tears down what is not a real container, and those too if it has `closesContainers`
// A mode pairs plain inversify with one of our ways to run the same code.

/** The requests that a binding makes in one of inversify's plans. */
export const needsOf = (part) =>
  [part.redirection, part.params, part.constructorParams, ...(part.propertyParams?.values() ?? [])].flat();

/** What a container hands to plugins, and the singletons in the plans that they are shown. */
export function watch(container, onPlan = () => {}) {
  const planned = new Set();
  const seen = new Set();
  const visit = (node) => {
    if (!node || seen.has(node)) return;
    seen.add(node);
    for (const part of [node.bindings ?? []].flat()) {
      planned.add(part.binding);
      needsOf(part).forEach(visit);
    }
  };
  let context;
  container.register(
    class {
      [Symbol.for('@inversifyjs/plugin/isPlugin')] = true;
      constructor(_, given) {
        context = given;
      }
      load(api) {
        api.onPlan((_, { tree }) => {
          seen.clear();
          visit(tree.root);
          onPlan(tree.root);
        });
      }
    },
  );
  return {
    planned,
    own: (id) => [...(context.bindingService.getNonParentBindings(id) ?? [])],
    forgetPlans: () => context.planResultCacheService.clearCache(),
  };
}

export function containersOf(world, levels, isChild = () => true) {
  const containers = [];
  levels.forEach((options, level) => {
    containers.push(new Container({ ...options, parent: isChild(level) ? containers.at(-1) : undefined }));
    world.install(containers[level], level);
  });
  return containers;
}

export function askContainer(container, id, options, { many, sync }) {
  return container[`get${many ? 'All' : ''}${sync ? '' : 'Async'}`](id, options);
}

function askScope(scope, id, { optional: isOptional, ...options }, { sync }) {
  const wanted = Object.keys(options).length ? qualified(id, options) : id;
  return scope[sync ? 'get' : 'getAsync'](isOptional ? optional(wanted) : wanted);
}

export function plain(world, levels) {
  const containers = containersOf(world, levels);
  return { containers, ask: (level, ...request) => askContainer(containers[level], ...request), close() {} };
}

const moduleOf = (world, level) => new ContainerModule((options) => world.install(options, level));

/** `all()` has a rule of its own, so a scope's several services are compared where they are injected. */
const singly = (step) => ({ ...step, many: step.direct && step.many });

export const throughRoot = {
  name: 'root',
  adapt: singly,
  theirs: plain,
  ours(world, levels) {
    const containers = containersOf(world, levels);
    const roots = containers.map((container) => createRootScope({ container }));
    return {
      containers,
      ask: (level, ...request) => askScope(roots[level], ...request),
      close: () => Promise.all(roots.map((root) => root.dispose())),
    };
  },
};

/** The first level is a container. Each further one is a module, in a child container or in a child scope. */
export const asModules = {
  name: 'modules',
  adapt: singly,
  theirs(world, [top, ...rest]) {
    const containers = containersOf(world, [top]);
    const all = [...containers];
    const modules = rest.map((_, index) => moduleOf(world, index + 1));
    for (const module of modules) {
      all.push(new Container({ parent: all.at(-1) }));
      all.at(-1).load(module);
    }
    return {
      containers,
      all,
      ask: (level, ...request) => askContainer(all[level], ...request),
      async close() {
        for (let level = modules.length; level; level--) await all[level].unloadAsync(modules[level - 1]);
      },
    };
  },
  ours(world, [top, ...rest]) {
    const containers = containersOf(world, [top]);
    const scopes = [createRootScope({ container: containers[0] })];
    for (const _ of rest) scopes.push(scopes.at(-1).createScope({ modules: [moduleOf(world, scopes.length)] }));
    return {
      containers,
      ask: (level, ...request) => askScope(scopes[level], ...request),
      close: () => scopes[0].dispose(),
    };
  },
};

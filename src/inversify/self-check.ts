import { ContainerModule, decorate, inject, multiInject, named, optional, postConstruct } from 'inversify';
import { preDestroy, tagged, unmanaged, type Container } from 'inversify';
import type { Interop } from '../core/model/interop.js';
import { planRequest } from '../core/plan/planner.js';
import { active } from '../core/run/active.js';
import { SYNC } from '../core/run/attempt.js';
import { observer, setObserver } from '../core/run/observer.js';
import { request } from '../core/run/request.js';
import { openRoot } from '../core/scope/open.js';
import { tablesOf, unsupported } from './records.js';

// Development only. `checkFields` notices a renamed field in any build; this also notices one whose meaning has changed.

/** A way to run a module below a container: how to ask for a service, and how to end it all. */
type Runner = (container: Container, module: ContainerModule) => [get: (id: string) => unknown, end: () => void];

/** Runs wiring that uses every field that we read, and tells all that came of it. */
function storyOf(Copy: typeof Container, run: Runner): string {
  const story: unknown[] = [];
  const note = (what: string) => (): void => void story.push(what);
  const mark = (what: string) => (_: unknown, value: unknown) => [what, value];
  let serial = 0;

  class Probe {
    list = 'initial';
    absent = 'initial';
    readonly args: unknown[];
    constructor(...args: unknown[]) {
      this.args = args;
    }
    start(): void {
      story.push(this.list);
    }
    stop(): void {
      story.push('preDestroy');
    }
  }
  decorate([inject('alias'), named('name'), tagged('tag', 1)], Probe, 0);
  decorate([unmanaged()], Probe, 1);
  decorate([inject('resolved')], Probe, 2);
  decorate([multiInject('many', { chained: true })], Probe, 'list');
  decorate([inject('unbound'), optional()], Probe, 'absent');
  decorate([postConstruct()], Probe, 'start');
  decorate([preDestroy()], Probe, 'stop');

  const parent = new Copy();
  const container = new Copy({ parent, autobind: true });
  parent.bind('many').toConstantValue('parent');
  parent.onActivation('many', mark('parent'));
  parent.onActivation('Transient', mark('parent'));
  parent.onDeactivation('probe', note('parent'));
  container.bind('many').toConstantValue('child');
  container.onActivation('many', mark('child'));
  container.bind('alias').toService('picked');
  container.bind('picked').toConstantValue('plain').whenDefault();
  container
    .bind('picked')
    .toConstantValue('qualified')
    .when(
      (asked) => asked.name === 'name' && asked.tags.has('tag') && asked.getAncestor()?.serviceIdentifier === 'alias',
    );
  for (const scope of ['Singleton', 'Request', 'Transient'] as const) {
    container
      .bind(scope)
      .toDynamicValue((context) => [++serial, context.getAll('many')])
      [`in${scope}Scope`]();
  }
  const module = new ContainerModule(({ bind, onActivation, onDeactivation }) => {
    bind('probe').to(Probe).inSingletonScope().onDeactivation(note('binding'));
    bind('activated')
      .toConstantValue('value')
      .onActivation(mark('binding') as never);
    onActivation('Transient', mark('module'));
    onDeactivation('probe', note('module'));
    bind('resolved').toResolvedValue((...args: unknown[]) => args, [
      class Autobound {},
      'activated',
      'Singleton',
      'Request',
      'Request',
      'Transient',
      'Transient',
      { serviceIdentifier: 'many', isMultiple: true },
    ] as never);
    bind<() => unknown>('factory').toFactory((context) => () => context.get('Transient'));
  });

  const [get, end] = run(container, module);
  story.push(get('probe'), (get('factory') as () => unknown)(), container.get('Singleton'), get('picked'));
  container.rebind('picked').toConstantValue('rebound');
  story.push(get('picked'));
  end();
  return JSON.stringify(story);
}

function rethrow(error: unknown): never {
  throw error;
}

/** A nested `Provider` lends deactivation handlers to a container, and takes them back. */
function tryLending(container: Container): void {
  const table = tablesOf(container).deactivationService;
  table.add(rethrow, { serviceId: 'lent', moduleId: 1 });
  const [lent] = table.get('lent') ?? [];
  table.removeAllByModuleId(1);
  const [left] = table.get('lent') ?? [];
  if (!lent || left) throw new Error('A handler could not be lent.');
}

function runTrial(Copy: typeof Container, interop: Interop): void {
  tryLending(new Copy());
  const theirs = storyOf(Copy, (parent, module) => {
    const child = new Copy({ parent });
    child.load(module);
    return [(id) => child.get(id), () => child.unload(module)];
  });
  const ours = storyOf(Copy, (container, module) => {
    const root = openRoot({ container, modules: [module], onError: rethrow }, interop);
    return [(id) => request(planRequest(root.shape, id), root, SYNC), () => root.disposeAndReport()];
  });
  if (ours !== theirs) throw new Error(`scopewell gave ${ours}, and inversify gave ${theirs}.`);
}

const passed = new WeakSet<object>();

/** Throws unless a trial gives the same results in this copy of inversify and through `interop`. A pass is remembered. */
export function selfCheck(Copy: typeof Container, interop: Interop): void {
  if (passed.has(Copy)) return;
  // The trial is no part of the app: neither the devtools nor a service under construction may see it.
  const [watching, building] = [observer, active.attempt];
  setObserver(undefined);
  active.attempt = undefined;
  try {
    runTrial(Copy, interop);
  } catch (cause) {
    throw Object.assign(unsupported('a trial of its bindings failed: see the cause'), { cause });
  } finally {
    setObserver(watching);
    active.attempt = building;
  }
  passed.add(Copy);
}

import { afterEach, describe, expect, test, vi } from 'vitest';
import { copyOfInversify } from './copies.js';

// Each test installs an inversify that works, but keeps its records in another form.

const REFUSAL = {
  code: 'INVALID',
  message: expect.stringMatching(/cannot read this version.*supports inversify \^8\.3\.0/s),
};

function replacing(pattern, replacement) {
  return (code) => {
    const edited = code.replace(pattern, replacement);
    expect(edited).not.toBe(code);
    return edited;
  };
}

const renaming = (name) => [name, replacing(new RegExp(`\\b${name}\\b`, 'g'), `${name}2`)];

const RENAMES = [
  ...['constructorArguments', 'properties', 'lifecycle', 'postConstructMethodNames', 'preDestroyMethodNames'].map(
    renaming,
  ),
  ...['implementationType', 'targetServiceIdentifier', 'isSatisfiedBy', 'isRight', 'scope', 'factory'].map(renaming),
  ...['kind', 'bindingService', 'activationService', 'deactivationService', 'planResultCacheService'].map(renaming),
  ...['getNonParentBindings', 'getNonParentBoundServices', 'getBoundServices', 'getChained'].map(renaming),
  ...['removeById', 'removeAllByModuleId', 'clearCache', 'invalidateServiceBinding', 'subscribe'].map(renaming),
  ...['type', 'id', 'serviceIdentifier', 'cache', 'onActivation', 'onDeactivation', 'tags', 'optional'].map(renaming),
  ...['inspectCurrentPlan', 'getByModuleId'].map(renaming),
  ['the metadata key', replacing(/core\/classMetadataReflectKey/g, 'core/metadata')],
  ['a binding type', replacing('"DynamicValue"', '"Dynamic"')],
  ['a scope', replacing('"Request"', '"PerRequest"')],
  ['an injection kind', replacing(/(\["singleInjection"\] = )1/g, '$17')],
];

/** Has inversify keep a binding's handler under a new name, while the old field stays, empty. */
const moving = (name) => [`a moved ${name}`, replacing(new RegExp(`(?<=inding\\.)${name}\\b`, 'g'), `${name}2`)];

const CHANGES_OF_MEANING = [
  [
    'swapped injection kinds',
    replacing(/(\["(?:single|multiple)Injection"\] = )(\d)/g, (_, start, n) => start + (1 - n)),
  ],
  [
    'activation from the inside out',
    replacing('chain(parentActivations, activations)', 'chain(activations, parentActivations)'),
  ],
  [
    'deactivation from the outside in',
    replacing('chain(...deactivationIterables)', 'chain(...deactivationIterables.reverse())'),
  ],
  ...['onActivation', 'onDeactivation'].map(moving),
  ...['tree', 'root', 'bindings', 'binding', 'chained', 'context', 'getAncestor', 'serviceId', 'moduleId'].map(
    renaming,
  ),
];

async function install(edit) {
  const inversify = await copyOfInversify(edit);
  vi.resetModules();
  vi.doMock('inversify', () => inversify);
  return { ...inversify, ...(await import('scopewell/core')) };
}

afterEach(() => {
  vi.doUnmock('inversify');
  vi.unstubAllEnvs();
});

function thrownBy(action) {
  try {
    return { returned: action() };
  } catch (error) {
    return error;
  }
}

/** Wiring with every kind of record, and a function that asks a container or a scope for all of it. */
function wiringOf({ Container, decorate, inject, postConstruct }) {
  class Service {
    constructor(public alias) {}
    start() {
      Object.assign(this, { started: true });
    }
  }
  decorate([inject('alias')], Service, 0);
  decorate([inject('resolved')], Service, 'field');
  decorate([postConstruct()], Service, 'start');
  const container = new Container();
  container.bind('service').to(Service);
  container.bind('alias').toService('constant');
  container.bind('constant').toConstantValue(1);
  container.bind('resolved').toResolvedValue((value) => value + 1, ['dynamic']);
  container
    .bind('dynamic')
    .toDynamicValue(() => 2)
    .inRequestScope();
  return { container, Service };
}

const BUILT = { alias: 1, field: 3, started: true };

describe.each(['development', 'production'])('in %s', (mode) => {
  test('an unchanged inversify is accepted', async () => {
    vi.stubEnv('NODE_ENV', mode);
    const library = await install();
    expect(library.createRootScope({ container: wiringOf(library).container }).get('service')).toEqual(BUILT);
  });

  test.each(mode === 'production' ? RENAMES : [...RENAMES, ...CHANGES_OF_MEANING])('%s is refused', async (_, edit) => {
    vi.stubEnv('NODE_ENV', mode);
    const library = await install(edit);
    expect(wiringOf(library).container.get('service')).toEqual(BUILT);
    const { container } = wiringOf(library);
    const use = () => library.createRootScope({ container }).get('service');
    expect([thrownBy(use), thrownBy(use)]).toMatchObject([REFUSAL, REFUSAL]);
  });
});

test('each first use of inversify code is checked, and a program without any is left alone', async () => {
  const library = await install(CHANGES_OF_MEANING[1][1]);
  const { ContainerModule, createRootScope, defineModule, verify } = library;
  const { container, Service } = wiringOf(library);
  const rootWith = (define) => createRootScope({ modules: [defineModule('app', define)] });
  const refused = [
    () => createRootScope({ container }),
    () => createRootScope({ modules: [new ContainerModule(() => {})] }),
    () => rootWith(({ bind }) => bind(Service).toInjectable()),
    () => rootWith(({ bind }) => bind(Service).toSelf(['alias'])),
  ];
  expect([...refused.map(thrownBy), ...verify({ container })]).toMatchObject(Array(5).fill(REFUSAL));
  class Plain {}
  expect(rootWith(({ bind }) => bind(Plain).toSelf()).get(Plain)).toBeInstanceOf(Plain);
});

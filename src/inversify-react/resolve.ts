import type { ServiceIdentifier } from 'inversify';
import { checkId, invalid, isId, nameOf, scopeOf, ServiceError, type AnyId, type Owner } from '../core/internal.js';
import { Handle, ScopeContext } from '../react/internal.js';
import { containerFor, noProvider } from './containers.js';
import { ALL, ONE, OPTIONAL, type Request } from './requests.js';

type FieldDecorator = (prototype: object, field: string | symbol) => void;

/** The decorators that inject into the fields of a class component. */
interface Resolve extends FieldDecorator {
  /** Injects the service that is bound to `id`, or to the field's class if you give no id. */
  (id?: ServiceIdentifier): FieldDecorator;
  /** Injects the services of all the bindings of `id`. It is an error if there is none. */
  readonly all: (id: ServiceIdentifier) => FieldDecorator;
  /** Injects `defaultValue` if nothing is bound. */
  readonly optional: FieldDecorator &
    ((id?: ServiceIdentifier, defaultValue?: unknown) => FieldDecorator) & {
      /** Injects the services of all the bindings of `id`, or `[]`. */
      readonly all: (id: ServiceIdentifier) => FieldDecorator;
    };
}

/** Checks or completes what a request gave. */
type Finish = (result: unknown, id: AnyId, where: string) => unknown;

interface Injected {
  /** The container or scope that it came from. A value that was assigned has none, and stays. */
  readonly source?: object;
  readonly value: unknown;
}

const injected = new WeakMap<object, Map<string | symbol, Injected>>();
const contexts = new WeakMap<object, unknown>();
const decoratedFields = new Set<string | symbol>();

function injectedInto(component: object): Map<string | symbol, Injected> {
  const fields = injected.get(component) ?? new Map<string | symbol, Injected>();
  injected.set(component, fields);
  return fields;
}

/** Has React pass the nearest scope to the class's instances. */
function connect(prototype: object, where: string): void {
  const Component = prototype.constructor as { contextType?: unknown };
  if (Component.contextType === ScopeContext) return;
  if (Component.contextType) {
    throw invalid(`${where} needs the class's contextType for itself. Read the other context with a <Consumer>.`);
  }
  Component.contextType = ScopeContext;
  Object.defineProperty(prototype, 'context', {
    configurable: true,
    get(this: object) {
      return contexts.get(this);
    },
    set(this: Record<string | symbol, unknown>, context: unknown) {
      contexts.set(this, context);
      // With `useDefineForClassFields` an empty field hides our getter. React sets this after the constructor.
      for (const field of decoratedFields) {
        const hides = Object.hasOwn(this, field) && field in Object.getPrototypeOf(this);
        if (hides && this[field] === undefined) delete this[field];
      }
    },
  });
}

function ownerOf(component: object, where: string): Owner {
  const context = contexts.get(component);
  if (context instanceof Handle) return context.owner as Owner;
  throw noProvider(where, 'In a constructor, call super(props, context) first.');
}

/** The field's class, which the compiler records under `emitDecoratorMetadata`. */
function declaredType(prototype: object, field: string | symbol, where: string): AnyId {
  const reflect = Reflect as { getMetadata?: (key: string, target: object, field: string | symbol) => unknown };
  const type = reflect.getMetadata?.('design:type', prototype, field);
  if (typeof type === 'function' && type !== Object) return type;
  throw invalid(`${where} cannot tell the field's class. Pass an id, or turn on emitDecoratorMetadata.`);
}

function decorator(request: Request, givenId: AnyId | undefined, finish?: Finish): FieldDecorator {
  return (prototype, field) => {
    if (typeof field === 'object') throw invalid('@resolve needs the experimentalDecorators compiler option.');
    const where = `@resolve on ${prototype.constructor.name}.${String(field)}`;
    const id = givenId ?? declaredType(prototype, field, where);
    connect(prototype, where);
    decoratedFields.add(field);

    const descriptor = {
      configurable: true,
      get(this: object): unknown {
        const known = injectedInto(this).get(field);
        if (known && !known.source) return known.value;
        const owner = ownerOf(this, where);
        // A callback can outlive its component.
        if (known && owner.disposed) return known.value;
        const dependency = request.dependency(id);
        const container = containerFor(owner, id, dependency);
        const source = container ?? owner;
        if (known?.source === source) return known.value;
        const result = container
          ? request.fromContainer(container, id as ServiceIdentifier)
          : scopeOf(owner).get(dependency);
        const value = finish ? finish(result, id, where) : result;
        injectedInto(this).set(field, { source, value });
        return value;
      },
      set(this: object, value: unknown): void {
        injectedInto(this).set(field, { value });
      },
    };
    Object.defineProperty(prototype, field, descriptor);
    // Babel's legacy decorators define the field from what is returned.
    return descriptor;
  };
}

/** A decorator that is written bare, or called with an id and a default. */
function single(name: string, request: Request): (...args: unknown[]) => unknown {
  return (...args) => {
    const [first, second] = args;
    // Bare, it gets a prototype and a field's name; as a standard decorator, nothing and a context.
    const isBare = first ? !isId(first) && args.length > 1 : (second as { kind?: string })?.kind === 'field';
    if (isBare) return decorator(request, undefined)(first as object, second as string);
    if (args.length) checkId(first, name);
    return decorator(request, first as AnyId | undefined, (service) => (service === undefined ? second : service));
  };
}

function multiple(name: string, finish?: Finish): (id: ServiceIdentifier) => FieldDecorator {
  return (id) => {
    checkId(id, name);
    return decorator(ALL, id, finish);
  };
}

function atLeastOne(services: unknown, id: AnyId, where: string): unknown {
  if ((services as unknown[]).length) return services;
  const message = `No binding for ${nameOf(id)}, needed by ${where}. Bind it, or use @resolve.optional.all().`;
  throw new ServiceError('MISSING', message, [nameOf(id)]);
}

/**
 * Injects a service into a field of a class component, when the field is first read.
 *
 * @example
 * class Toolbar extends Component {
 *   @resolve(Session) private readonly session!: Session;
 * }
 */
export const resolve = Object.assign(single('@resolve()', ONE), {
  all: multiple('@resolve.all()', atLeastOne),
  optional: Object.assign(single('@resolve.optional()', OPTIONAL), { all: multiple('@resolve.optional.all()') }),
}) as Resolve;

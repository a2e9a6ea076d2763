import { render } from '@testing-library/react';
import { Container } from 'inversify';
import { Component, createContext, createRef, StrictMode } from 'react';
import { renderToString } from 'react-dom/server';
import { asToken, provide, Scope } from 'scopewell';
import { Provider, resolve } from 'scopewell/inversify-react';
import { expect, test } from 'vitest';
import { containerWith } from './support.js';

class Blank extends Component {
  render() {
    return null;
  }
}

function mount(Class, container) {
  const ref = createRef();
  const tree = (inner) => (
    <StrictMode>
      <Provider container={container}>
        <Provider container={inner}>
          <Class ref={ref} />
        </Provider>
      </Provider>
    </StrictMode>
  );
  const { rerender, unmount } = render(tree(new Container()));
  return { component: ref.current, unmount, setInner: (inner) => rerender(tree(inner)) };
}

test('each form of the decorator gives its service, in a subclass too', () => {
  class Base extends Blank {
    @resolve('a') one;
    @resolve.all('many') all;
  }
  class Page extends Base {
    @resolve.optional('a', 'default') present;
    @resolve.optional('absent') absent;
    @resolve.optional('absent', { is: 'default' }) withDefault;
    @resolve.optional.all('many') someOrNone;
    @resolve.optional.all('absent') none;
  }
  const container = containerWith({ a: 0, many: 1 });
  container.bind('many').toConstantValue(2);
  const { one, all, present, absent, withDefault, someOrNone, none } = mount(Page, container).component;
  expect([one, present, absent, withDefault]).toEqual([0, 0, undefined, { is: 'default' }]);
  expect([all, someOrNone, none]).toEqual([[1, 2], [1, 2], []]);
});

test("with no id, the field's class is the id", () => {
  class Session {}
  class Audit {}
  // What emitDecoratorMetadata adds.
  const typed = (type) => Reflect.metadata('design:type', type);
  class Page extends Blank {
    @resolve @typed(Session) bare;
    @resolve() @typed(Session) called;
    @resolve.optional @typed(Audit) audit;
  }
  const container = new Container();
  container.bind(Session).toSelf();
  const { bare, called, audit } = mount(Page, container).component;
  expect([bare, called, audit]).toEqual([expect.any(Session), expect.any(Session), undefined]);
});

test('a field keeps its service until the container changes, and after unmounting', async () => {
  class Page extends Blank {
    @resolve('fresh') fresh;
  }
  const container = new Container();
  container.bind('fresh').toDynamicValue(() => ({}));
  const { component, setInner, unmount } = mount(Page, container);
  const first = component.fresh;
  expect(component.fresh).toBe(first);
  setInner(containerWith({ fresh: 'inner' }));
  expect(component.fresh).toBe('inner');
  unmount();
  await new Promise((done) => setTimeout(done));
  expect(component.fresh).toBe('inner');
});

test('a field that is first read after unmounting still resolves', async () => {
  class Page extends Blank {
    @resolve('a') a;
  }
  const { component, unmount } = mount(Page, containerWith({ a: 1 }));
  unmount();
  await new Promise((done) => setTimeout(done));
  expect(component.a).toBe(1);
});

test('a field can be assigned, and read in a constructor that passes on its context', () => {
  class Page extends Blank {
    @resolve('a') declare a;
    constructor(props, context) {
      super(props, context);
      this.state = { early: this.a };
    }
  }
  const { component } = mount(Page, containerWith({ a: 1 }));
  component.a = 'assigned';
  expect([component.state.early, component.a]).toEqual([1, 'assigned']);
});

test("a class sees a Scope's bindings, on a server too", () => {
  class Page extends Component {
    @resolve('a') a;
    @resolve('b') b;
    render() {
      return this.a + this.b;
    }
  }
  const html = renderToString(
    <Provider container={containerWith({ a: 'container, ', b: 'hidden' })}>
      <Scope values={[provide(asToken('b'), 'scope')]}>
        <Page />
      </Scope>
    </Provider>,
  );
  expect(html).toBe('container, scope');
});

test('wrong use is explained', () => {
  class Page extends Blank {
    @resolve.all('absent') declare all;
  }
  class Themed extends Blank {
    static contextType = createContext('light');
  }
  expect(() => mount(Page, new Container()).component.all).toThrow(
    'No binding for absent, needed by @resolve on Page.all',
  );
  expect(() => new Page({}).all).toThrow(/has no container above it.*super\(props, context\)/);
  expect(() => resolve('a')(Themed.prototype, 'a')).toThrow("needs the class's contextType");
  expect(() => resolve(Page.prototype, 'untyped')).toThrow('Pass an id, or turn on emitDecoratorMetadata');
  expect(() => resolve(undefined, { kind: 'field' })).toThrow('experimentalDecorators');
  expect(() => resolve(undefined)).toThrow('circular import');
  expect(() => resolve.all(Page.prototype, 'bare')).toThrow('@resolve.all() needs a token or a class');
});

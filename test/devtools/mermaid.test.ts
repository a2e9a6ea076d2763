import fc from 'fast-check';
import { Container } from 'inversify';
import { chooser, deferred, defineModule, factory, strategy, token } from 'scopewell/core';
import { toMermaid } from 'scopewell/devtools';
import { expect, test, vi } from 'vitest';

const [A, B, C] = ['A', 'B', 'C'].map(token);
const chartOf = (define, more?) => toMermaid({ modules: [defineModule('app', define)], ...more });
const decode = (text) => text.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code));

/** A chart's arrows, with the labels of their ends. */
function arrows(chart) {
  const labelOf = (id) => decode(new RegExp(`${id}\\W+"(.*)"`).exec(chart)[1].replaceAll('<br/>', ' '));
  return [...chart.matchAll(/(n\d+) (\S+>) (n\d+)/g)].map(
    ([, from, arrow, to]) => `${labelOf(from)} ${arrow} ${labelOf(to)}`,
  );
}

test('it draws scopes as nested boxes, and builds nothing', () => {
  const create = vi.fn();
  const page = defineModule('page', ({ bind }) => bind(B).toResultOf(create, [C, deferred(A)]));
  const children = [{ modules: [page], provides: [C] }];
  expect(chartOf(({ bind }) => bind(A).toAsync(create), { children })).toBe(`flowchart LR
  subgraph s0["root"]
    n0["A<br/>singleton"]
    subgraph s1["page"]
      n1["B<br/>singleton"]
      n2(["C<br/>value"])
    end
  end
  n1 --> n2
  n1 -.-> n0
`);
  expect(create).not.toHaveBeenCalled();
});

test('a module in two scopes is drawn in each', () => {
  const modules = [defineModule('form', ({ bind }) => bind(A).toResultOf(Object, [B]))];
  const chart = toMermaid({ children: ['new', 'edit'].map((name) => ({ name, modules, provides: [B] })) });
  expect(chart.match(/n\d+ --> n\d+/g)).toEqual(['n0 --> n1', 'n2 --> n3']);
});

test('a dependency is drawn as missing only if no scope or factory can meet it', () => {
  const Line = token('Line');
  const chart = chartOf(
    ({ bind }) => {
      bind(A)
        .toResultOf(Object, [C, factory(B, [Line]), token('Absent')])
        .scoped('page');
      bind(B).toResultOf(Object, [Line]).transient();
    },
    { children: [{ name: 'page', provides: [C] }] },
  );
  expect(arrows(chart)).toEqual([
    'A scoped(page) --> C value',
    'A scoped(page) -.-> B transient',
    'A scoped(page) --> Absent MISSING',
    'B transient --> Line value',
  ]);
});

test('it sees strategies, cycles and the container', () => {
  const Mode = strategy('Mode');
  const container = new Container();
  container.bind(C).toConstantValue(1);
  const chart = chartOf(
    ({ bind }) => {
      bind(A).toResultOf(Object, [B, chooser(Mode)]);
      bind(B).toResultOf(Object, [A]);
      bind(Mode)
        .to(class Fast {}, [C])
        .when('fast');
    },
    { container },
  );
  expect(arrows(chart)).toEqual([
    'A singleton --> B singleton',
    'A singleton -.-> Mode Fast when "fast" singleton',
    'B singleton --> A singleton',
    'Mode Fast when "fast" singleton --> C singleton',
  ]);
});

test('endless lazy loops come to an end', () => {
  const chart = chartOf(({ bind }) => {
    bind(A)
      .toResultOf(Object, [deferred(B), factory(A, [C])])
      .transient();
    bind(B).toAlias(deferred(B));
  });
  expect(new Set(arrows(chart))).toEqual(
    new Set(['A transient -.-> B alias', 'A transient -.-> A transient', 'B alias -.-> B alias']),
  );
});

test('no name can leave its label, and each reads back the same', () => {
  const syntax = fc.constantFrom(
    ...'" ] --> <b> %%{ }%% # ; ` $$ \\n & fa:fa-x end é 😀'.split(' '),
    '\n',
    'direction TB',
  );
  const names = fc.array(fc.oneof(syntax, fc.string()), { minLength: 1 }).map((parts) => `x${parts.join('')}`);
  fc.assert(
    fc.property(names, (name) => {
      const lines = toMermaid({ name, provides: [token(name)] }).split('\n');
      const [, box] = /^ {2}subgraph s0\["((?:[\p{L}\p{N} ,]|#\d+;)+)"\]$/u.exec(lines[1]);
      expect(decode(box)).not.toMatch(/fa:fa-|\$\$|\\n/);
      expect(decode(box).replaceAll('\u200B', '')).toBe(name.replace(/\s+/g, ' '));
      expect(box).not.toContain('direction ');
      expect(lines.slice(2)).toEqual([`    n0(["${box}<br/>value"])`, '  end', '']);
    }),
    { seed: 7 },
  );
});

test('a wrong tree is refused', () => {
  expect(() => toMermaid(undefined)).toThrow('toMermaid() needs { modules');
  expect(() => toMermaid({ children: [{ modules: [undefined] }] })).toThrow(
    expect.objectContaining({ code: 'INVALID' }),
  );
});

test('drawing leaves an autobinding container as it was', () => {
  class Clock {}
  const Page = token('Page');
  const container = new Container({ autobind: true });
  const app = defineModule('app', ({ bind }) => bind(Page).toResultOf((clock) => ({ clock }), [Clock]));
  expect(toMermaid({ container, modules: [app] })).toContain('Clock');
  expect(container.isCurrentBound(Clock)).toBe(false);
});

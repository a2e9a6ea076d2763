import { chooser, createRootScope, defineModule, strategy } from 'scopewell';
import { expect, test } from 'vitest';

// #region recipe
type Format = 'csv' | 'json';
type Encoder = (rows: number[][]) => string;
const Encoder = strategy<Encoder, Format>('Encoder');

class Report {
  constructor(private readonly encoderFor: (format: Format) => Encoder) {}

  export(rows: number[][], format: Format): string {
    return this.encoderFor(format)(rows);
  }
}

const reports = defineModule('reports', ({ bind }) => {
  bind(Encoder)
    .toValue((rows) => rows.join('\n'))
    .when('csv');
  bind(Encoder).toValue(JSON.stringify).when('json');
  bind(Report).toSelf([chooser(Encoder)]);
});
// #endregion

test('the key picks the implementation', () => {
  const report = createRootScope({ modules: [reports] }).get(Report);
  expect(report.export([[1, 2], [3]], 'csv')).toBe('1,2\n3');
  expect(report.export([[1, 2], [3]], 'json')).toBe('[[1,2],[3]]');
});

test('a misspelt key does not compile, and at run time the error lists the keys', () => {
  defineModule('misspelt', ({ bind }) => {
    // @ts-expect-error
    bind(Encoder).toValue(String).when('cvs');
  });
  const encoderFor = createRootScope({ modules: [reports] }).get(chooser(Encoder));
  // @ts-expect-error
  const choose = () => encoderFor('cvs');
  expect(choose).toThrow(expect.objectContaining({ code: 'NO_MATCH' }));
  expect(choose).toThrow(/"cvs"[^]*"csv", "json"/);
});

test('an enum serves as keys, its zero too', () => {
  enum Level {
    Low,
    High,
  }
  const Label = strategy<string, Level>('Label');
  const labels = defineModule('labels', ({ bind }) => {
    bind(Label).toValue('high').when(Level.High);
    bind(Label).toValue('low').when(Level.Low);
  });
  expect(createRootScope({ modules: [labels] }).get(chooser(Label))(Level.Low)).toBe('low');
});

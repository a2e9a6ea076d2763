import { all, createRootScope, defineModule, token, verify } from 'scopewell';
import { expect, test } from 'vitest';

const received: string[] = [];
class ConsoleSink {
  track = (event: string) => void received.push(`console: ${event}`);
}
class BeaconSink {
  track = (event: string) => void received.push(`beacon: ${event}`);
}

// #region recipe
interface Analytics {
  track(event: string): void;
}
const Analytics = token<Analytics>('Analytics');

class EverySink implements Analytics {
  constructor(private readonly sinks: Analytics[]) {}

  track(event: string): void {
    for (const sink of this.sinks) sink.track(event);
  }
}

const analytics = defineModule('analytics', ({ bind }) => {
  bind(Analytics).to(ConsoleSink);
  bind(Analytics).to(BeaconSink);
  bind(Analytics)
    .to(EverySink, [all(Analytics)])
    .primary();
});
// #endregion

test('an event reaches each sink once, and the composite is not among them', () => {
  createRootScope({ modules: [analytics] })
    .get(Analytics)
    .track('paid');
  expect(received).toEqual(['console: paid', 'beacon: paid']);
  expect(verify({ modules: [analytics] })).toEqual([]);
});

import { screen } from '@testing-library/react';
import { defineModule, provide, Scope, token, useService } from 'scopewell';
import { renderWithServices } from 'scopewell/testing';
import { expect, test } from 'vitest';

interface Clock {
  hour(): number;
}
const Clock = token<Clock>('Clock');

class SystemClock {
  static count = 0;
  constructor() {
    SystemClock.count++;
  }
  hour = () => new Date().getHours();
}
class Greeter {
  constructor(private readonly clock: Clock) {}
  greet = () => (this.clock.hour() < 12 ? 'Good morning' : 'Good day');
}
const home = defineModule('home', ({ bind }) => {
  bind(Clock).to(SystemClock);
  bind(Greeter).toSelf([Clock]);
});
const Greeting = () => <h1>{useService(Greeter).greet()}</h1>;
const HomePage = () => (
  <Scope modules={[home]}>
    <Greeting />
  </Scope>
);

// #region recipe
test('the service greets by the hour', () => {
  const greeter = new Greeter({ hour: () => 15 });
  expect(greeter.greet()).toBe('Good day');
});

test('the page shows the greeting', () => {
  renderWithServices(<HomePage />, { overrides: [provide(Clock, { hour: () => 9 })] });
  expect(screen.getByRole('heading').textContent).toBe('Good morning');
});
// #endregion

test("an override beats the page's own scope, whose service is never built", () => {
  renderWithServices(<HomePage />, { overrides: [provide(Clock, { hour: () => 15 })] });
  expect(screen.getByRole('heading').textContent).toBe('Good day');
  expect(SystemClock.count).toBe(0);
});

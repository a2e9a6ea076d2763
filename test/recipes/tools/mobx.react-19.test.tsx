import { fireEvent, screen } from '@testing-library/react';
import { makeAutoObservable, reaction } from 'mobx';
import { observer } from 'mobx-react-lite';
import { defineModule, provide, token, useService } from 'scopewell';
import { renderWithServices } from 'scopewell/testing';
import { expect, test, vi } from 'vitest';

interface Settings {
  write(name: string, value: number): void;
}
const Settings = token<Settings>('Settings');

// #region recipe
class Zoom {
  percent = 100;
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
    makeAutoObservable(this);
  }

  onStart(): () => void {
    return reaction(
      () => this.percent,
      (percent) => this.#settings.write('zoom', percent),
    );
  }

  zoomIn(): void {
    this.percent += 25;
  }
}

const viewer = defineModule('viewer', ({ bind }) => {
  bind(Zoom).toSelf([Settings]);
});

const ZoomButton = observer(() => {
  const zoom = useService(Zoom);
  return <button onClick={() => zoom.zoomIn()}>{zoom.percent}%</button>;
});
// #endregion

test.each([false, true])('an observer follows the store, whose reaction ends with its scope (strict: %s)', (strict) => {
  const write = vi.fn();
  const options = { modules: [viewer], overrides: [provide(Settings, { write })], reactStrictMode: strict };
  const { scope, unmount } = renderWithServices(<ZoomButton />, options);
  const zoom = scope.get(Zoom);
  fireEvent.click(screen.getByRole('button'));
  expect(screen.getByRole('button')).toHaveTextContent('125%');
  unmount();
  zoom.zoomIn();
  expect(write.mock.calls).toEqual([['zoom', 125]]);
});

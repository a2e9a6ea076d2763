import { render } from '@testing-library/react';
import {
  callback,
  ContainerProvider,
  provide,
  provideLive,
  Scope,
  shallowEqual,
  token,
  useScope,
  type Live,
  type ServiceScope,
} from 'scopewell';
import { expect, test, vi } from 'vitest';

// #region tokens
const Filter = token<{ page: number }>('Filter', { equals: shallowEqual });
const OnSaved = callback<(id: string) => void>('OnSaved');
const Locale = token<Live<string>>('Locale');
// #endregion

test('only a filter with other contents replaces the scope', () => {
  const seen = new Set<ServiceScope>();
  const saved = vi.fn();
  function Probe() {
    seen.add(useScope());
    return null;
  }
  const page = (number: number, locale: string) => (
    <Scope
      values={[
        provide(Filter, { page: number }),
        provide(OnSaved, (id) => saved(id, locale)),
        provideLive(Locale, locale),
      ]}
    >
      <Probe />
    </Scope>
  );

  const { rerender } = render(page(1, 'en'), { wrapper: ContainerProvider });
  const [scope] = seen;
  const onSaved = scope!.get(OnSaved);
  rerender(page(1, 'de'));
  onSaved('7');
  expect(seen.size).toBe(1);
  expect(saved).toHaveBeenCalledWith('7', 'de');
  expect(scope!.get(Locale).getSnapshot()).toBe('de');

  rerender(page(2, 'de'));
  expect(seen.size).toBe(2);
});

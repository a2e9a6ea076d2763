import { useService, useView } from 'scopewell';
import type { Formats } from './formats.ts';
import { LiveFormats } from './live-formats.ts';

/** The current locale's formats. The component renders again when the locale changes. */
export function useFormats(): Formats {
  return useView(useService(LiveFormats)).getSnapshot();
}

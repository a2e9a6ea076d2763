import type { Attachment } from '../orders/order.ts';

export function download({ name, bytes }: Attachment): void {
  // Not the file's own type: an HTML or SVG file must never open as a page of this origin.
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

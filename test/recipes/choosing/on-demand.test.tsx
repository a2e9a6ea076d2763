import { render, screen } from '@testing-library/react';
import { createElement, Suspense, type ComponentType } from 'react';
import { ContainerProvider, defineModule, strategy, useStrategy } from 'scopewell';
import { expect, test } from 'vitest';
import { loaded } from './viewers/loaded.js';

const DownloadLink = ({ url }: { url: string }) => <a href={url}>Download</a>;

// #region recipe
interface FileInfo {
  url: string;
  type: string;
  bytes: number;
}
const Viewer = strategy<ComponentType<{ url: string }>, FileInfo>('Viewer');

const viewers = defineModule('viewers', ({ bind }) => {
  bind(Viewer)
    .toAsync(async () => (await import('./viewers/paged-pdf.js')).PagedPdfViewer)
    .when((file) => file.type === 'application/pdf' && file.bytes > 5_000_000);
  bind(Viewer)
    .toAsync(async () => (await import('./viewers/pdf.js')).PdfViewer)
    .when({ type: 'application/pdf' });
  bind(Viewer).toValue(DownloadLink).otherwise();
});

function Preview({ file }: { file: FileInfo }) {
  return createElement(useStrategy(Viewer, file), { url: file.url });
}
// #endregion

test("only the winner's code is loaded", async () => {
  const page = (file: FileInfo) => (
    <ContainerProvider modules={[viewers]}>
      <Suspense fallback="Loading">
        <Preview file={file} />
      </Suspense>
    </ContainerProvider>
  );
  const { rerender } = render(page({ url: 'a.zip', type: 'application/zip', bytes: 9e6 }));
  expect(screen.getByRole('link')).toHaveAttribute('href', 'a.zip');
  expect(loaded).toEqual([]);

  rerender(page({ url: 'b.pdf', type: 'application/pdf', bytes: 100 }));
  await screen.findByText('PDF of b.pdf', {}, { timeout: 8000 });
  expect(loaded).toEqual(['pdf']);

  rerender(page({ url: 'c.pdf', type: 'application/pdf', bytes: 9e6 }));
  await screen.findByText('Pages of c.pdf', {}, { timeout: 8000 });
  expect(loaded).toEqual(['pdf', 'paged-pdf']);
});

import { loaded } from './loaded.js';

loaded.push('paged-pdf');

export function PagedPdfViewer({ url }: { url: string }) {
  return <p>{`Pages of ${url}`}</p>;
}

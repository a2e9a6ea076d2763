import { loaded } from './loaded.js';

loaded.push('pdf');

export function PdfViewer({ url }: { url: string }) {
  return <p>{`PDF of ${url}`}</p>;
}

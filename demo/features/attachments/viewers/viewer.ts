import type { ComponentType } from 'react';
import type { Attachment } from '../../orders/order.ts';

export interface ViewerProps {
  readonly file: Attachment;
}

/** One way to show an attachment. */
export interface Viewer {
  readonly label: string;
  readonly View: ComponentType<ViewerProps>;
}

export function textOf({ bytes }: Attachment): string {
  return new TextDecoder().decode(bytes);
}

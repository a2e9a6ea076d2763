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

/** The type to choose a viewer by. A browser takes it from the system, which may call a `.csv` an Excel workbook. */
export function typeOf({ name, type }: Attachment): string {
  const isTable = /\.[ct]sv$/i.test(name) || /^\w+\/(x-)?(csv|(comma|tab)-separated-values)\b/.test(type);
  return isTable ? 'text/csv' : type;
}

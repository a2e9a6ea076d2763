import type { KeyboardEvent, MouseEvent, ReactElement, ReactNode } from 'react';

function ignore(event: MouseEvent | KeyboardEvent): void {
  event.preventDefault();
  event.stopPropagation();
}

function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail > 1) ignore(event);
}

function ignoreHeldKey(event: KeyboardEvent): void {
  if (event.repeat && event.key === 'Enter' && !(event.target instanceof HTMLTextAreaElement)) ignore(event);
}

/**
 * Makes a double-click, or an Enter that is held down, act once. The first activation may put another control under
 * the pointer or in the focus: the next step's button, a dialog's Remove, or anything on a new page.
 */
export function SingleActivation({ children }: { children: ReactNode }): ReactElement {
  return (
    <div onClickCapture={ignoreSecondClick} onKeyDownCapture={ignoreHeldKey}>
      {children}
    </div>
  );
}

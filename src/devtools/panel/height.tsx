import { useEffect, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react';

// Heights are in percent of the window's.
const STEP = 5;

/** The panel's top edge, which a pointer drags and the arrow keys move. */
export function Grip({ height, onResize }: { height: number; onResize: (height: number) => void }): ReactElement {
  const resize = (to: number): void => onResize(Math.min(100, Math.max(STEP, to)));

  function drag({ currentTarget, pointerId, clientY }: PointerEvent): void {
    if (currentTarget.hasPointerCapture(pointerId)) resize(100 - (100 * clientY) / window.innerHeight);
  }

  function step(event: KeyboardEvent): void {
    const to = { ArrowUp: height + STEP, ArrowDown: height - STEP, Home: 0, End: 100 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    resize(to);
  }

  return (
    <div
      className="grip"
      // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- a separator that takes the focus is a control
      role="separator"
      aria-label="Panel height"
      aria-valuenow={Math.round(height)}
      // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex
      tabIndex={0}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onKeyDown={step}
    />
  );
}

/** Lets the page scroll clear of the panel. A page that is as high as its root element gets that much lower. */
export function useRoomBelowPage(height: number): void {
  const room = `max(${height}dvh, 41px)`;
  // Padding does not extend a page whose content spills out of its body.
  const spill = document.body.scrollHeight - document.body.offsetHeight;
  useEffect(() => {
    if (!document.adoptedStyleSheets) return undefined;
    const sheet = new CSSStyleSheet({ media: 'screen' });
    sheet.replaceSync(`
      :root { box-sizing: border-box; padding-bottom: ${room}; scroll-padding-bottom: ${room}; }
      :root::after { content: ''; display: ${spill > 0 ? 'block' : 'none'}; height: calc(${spill}px + ${room}); }`);
    document.adoptedStyleSheets.push(sheet);
    return () => void (document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet));
  }, [room, spill]);
}

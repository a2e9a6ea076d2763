/** Moves the focus to the page's heading: where it goes when the control that had it is gone. */
export function focusHeading(): void {
  document.querySelector('h1')?.focus({ preventScroll: true });
}

/**
 * The address of an order, or of one of its tabs. Every link in the demo is absolute: the router resolves a relative
 * one against the page that it has moved to, which may not be on screen yet.
 */
export function orderPath(id: number, tab?: string): string {
  return tab ? `/orders/${id}/${tab}` : `/orders/${id}`;
}

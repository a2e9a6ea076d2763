/** Whether one name could be a slip for the other: case aside, a letter is added, dropped or changed, or two are swapped. */
export function isNear(first: string, second: string): boolean {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()];
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const sameAfter = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && sameAfter(2, 2);
  return a === b || (a.length > 3 && (sameAfter(1, 1) || sameAfter(1, 0) || sameAfter(0, 1) || isSwap));
}

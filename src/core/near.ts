/** The number of letters to add, drop, change or swap to turn one text into the other. */
function distance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  rows.forEach((row, i) => {
    for (let j = 1; i && j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]), swapped);
    }
  });
  return at(a.length, b.length);
}

/** Whether one name could be a slip for the other: case aside, one letter off, or two in a long name. */
export function isNear(first: string, second: string): boolean {
  const shortest = Math.min(first.length, second.length);
  const allowed = shortest < 3 ? 0 : shortest < 12 ? 1 : 2;
  return (
    Math.abs(first.length - second.length) <= allowed && distance(first.toLowerCase(), second.toLowerCase()) <= allowed
  );
}

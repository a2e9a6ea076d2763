export function formatNumber(number, decimals = 0) {
  return number.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function threeDigits(number) {
  return number.toLocaleString('en-US', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

export function formatTime(milliseconds) {
  if (milliseconds < 1e-3) return `${threeDigits(milliseconds * 1e6)} ns`;
  return milliseconds < 0.1 ? `${threeDigits(milliseconds * 1e3)} µs` : `${threeDigits(milliseconds)} ms`;
}

export function formatBytes(bytes) {
  return `${formatNumber(bytes / 1000, 2)} kB`;
}

/** Padded as the formatter pads it, so a written page stays formatted. */
export function markdownTable(head, rows) {
  const widths = head.map((title, column) => Math.max(3, title.length, ...rows.map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

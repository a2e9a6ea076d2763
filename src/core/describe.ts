/** Short text for any value, for error messages. Safe on cyclic objects, symbols and throwing getters. */
export function describe(value: unknown, depth = 2): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80));
  if (typeof value === 'function') return value.name || 'a function';
  if (typeof value !== 'object' || !value) return String(value);
  try {
    if (value instanceof Error || value instanceof Date) return String(value);
    if (!depth) return '{…}';
    const isList = Array.isArray(value);
    const fields = Object.entries(value)
      .slice(0, 9)
      .map(([key, field], index) => (index < 8 ? (isList ? '' : `${key}: `) + describe(field, depth - 1) : '…'))
      .join(', ');
    if (isList) return `[${fields}]`;
    const name = (Object.getPrototypeOf(value) as object | null)?.constructor.name;
    return (name && name !== 'Object' ? `${name} ` : '') + (fields ? `{ ${fields} }` : '{}');
  } catch {
    return '{…}';
  }
}

import { blocksOf, exists, read } from './pages.js';

const opening = /^\s*(?:\/\/|\{?\/\*) #region ([\w-]+)/;
const closing = /^\s*(?:\/\/|\{?\/\*) #endregion/;

/** The lines of a named region. A name that opens several times gives its parts, a blank line apart. */
function regionOf(lines, name) {
  const parts = [];
  const open = [];
  for (const line of lines) {
    const opened = opening.exec(line)?.[1];
    if (opened === name) parts.push([]);
    if (opened) open.push(opened);
    else if (closing.test(line)) open.pop();
    else if (open.includes(name)) parts.at(-1).push(line);
  }
  if (parts.length === 0) throw new Error(`There is no "// #region ${name}".`);
  if (open.length > 0) throw new Error(`The region "${open.at(-1)}" has no "// #endregion".`);
  return parts.map(dedent).join('\n\n');
}

function dedent(lines) {
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines
    .map((line) => line.slice(margin))
    .join('\n')
    .trim();
}

/** A file's text, or one region of it, without region comments. */
export function excerpt(text, region) {
  const lines = text.split('\n');
  return region ? regionOf(lines, region) : dedent(lines.filter((line) => !opening.test(line) && !closing.test(line)));
}

function expectedBody({ source, indent }) {
  const [file, region] = source.split('#');
  if (!exists(file)) throw new Error(`${source}: there is no such file. Write its path from the project's root.`);
  try {
    return `${excerpt(read(file), region).replaceAll(/^(?=.)/gm, indent)}\n`;
  } catch (cause) {
    throw new Error(`${source}: ${cause.message}`, { cause });
  }
}

/** The page with each marked block rewritten from its source. */
export function synced(markdown) {
  return blocksOf(markdown)
    .filter((block) => block.source)
    .reduceRight((text, block) => text.slice(0, block.start) + expectedBody(block) + text.slice(block.end), markdown);
}

/** The line numbers of TypeScript blocks that name no source. */
export function unmarkedLines(markdown) {
  return blocksOf(markdown)
    .filter(({ language, source }) => /^(tsx?|typescript)$/.test(language) && !source)
    .map((block) => block.line);
}

/** The files that a page takes samples from. */
export const sourcesOf = (markdown) => blocksOf(markdown).flatMap(({ source }) => source?.split('#')[0] ?? []);

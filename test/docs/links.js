import { dirname, join } from 'node:path';
import { exists, read, withoutBlocks } from './pages.js';

/** The anchors that GitHub gives a page's headings. */
export function anchorsOf(markdown) {
  const seen = new Map();
  return [...withoutBlocks(markdown).matchAll(/^#{1,6} +(.+)$/gm)].map(([, heading]) => {
    const text = heading.replaceAll(/\[([^\]]*)\]\([^)]*\)/g, '$1').trim();
    const slug = text
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    const repeats = seen.get(slug) ?? 0;
    seen.set(slug, repeats + 1);
    return repeats ? `${slug}-${repeats}` : slug;
  });
}

/** The relative links and images of a page that lead to no file or no heading. */
export function brokenLinks(page, markdown = read(page)) {
  const prose = withoutBlocks(markdown).replaceAll(/`[^`\n]*`/g, '');
  const links = prose.matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: +(\S+)|\b(?:src|srcset|href)="([^"]+)"/gm);
  return [...links]
    .map(([, inline, reference, attribute]) => inline ?? reference ?? attribute)
    .filter((link) => {
      if (/^[a-z]+:/.test(link)) return false;
      const [path, anchor] = decodeURI(link).split('#');
      const target = path ? join(dirname(page), path) : page;
      if (path && !exists(target)) return true;
      if (!anchor || (path && !target.endsWith('.md'))) return false;
      return !anchorsOf(path ? read(target) : markdown).includes(anchor);
    });
}

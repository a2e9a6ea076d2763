import { createRoot } from 'react-dom/client';
import { Panel, type PanelProps } from './panel.js';
import { styles } from './styles.js';

export interface MountedPanel {
  render(props: PanelProps): void;
  remove(): void;
}

/**
 * Puts the panel in a shadow root, out of reach of the page's CSS. It has a React root of its own: an update
 * in the app's root would retry a suspended render there, which builds services, which updates the panel.
 */
export function mountPanel(): MountedPanel {
  const host = document.createElement('scopewell-devtools');
  const shadow = host.attachShadow({ mode: 'open' });
  // A Content Security Policy that forbids <style> still allows a constructed sheet. jsdom has none.
  if (shadow.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    shadow.adoptedStyleSheets = [sheet];
  }
  // The page cannot see that these keys go to a text field, and would take them for its shortcuts.
  for (const type of ['keydown', 'keypress', 'keyup']) host.addEventListener(type, (event) => event.stopPropagation());
  document.body.append(host);

  const root = createRoot(shadow);
  return {
    render: (props) => root.render(<Panel {...props} />),
    remove() {
      host.remove();
      // `unmount` is synchronous, which React forbids while it is running the app's effects.
      root.render(null);
    },
  };
}

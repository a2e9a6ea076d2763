import { useEffect, type ReactElement, type ReactNode } from 'react';
import { focusHeading } from './focus.ts';

interface Props {
  title: string;
  badge?: ReactNode;
  action?: ReactNode;
  children?: ReactNode;
}

/** Names the page. After a navigation it takes the focus, so that a keyboard or a screen reader starts here. */
export function PageHeader({ title, badge, action, children }: Props): ReactElement {
  useEffect(() => {
    document.title = `${title} · Depot`;
    if (navigator.userActivation?.hasBeenActive) focusHeading();
  }, [title]);
  return (
    <header className="page-header">
      <div>
        <div className="page-title">
          <h1 tabIndex={-1}>{title}</h1>
          {badge}
        </div>
        {children && <p className="muted">{children}</p>}
      </div>
      {action}
    </header>
  );
}

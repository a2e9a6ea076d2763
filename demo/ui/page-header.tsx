import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';

interface Props {
  title: string;
  badge?: ReactNode;
  action?: ReactNode;
  children?: ReactNode;
}

/** Names the page. After a navigation it takes the focus, so that a keyboard or a screen reader starts here. */
export function PageHeader({ title, badge, action, children }: Props): ReactElement {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Depot`;
    if (navigator.userActivation?.hasBeenActive) heading.current?.focus({ preventScroll: true });
  }, [title]);
  return (
    <header className="page-header">
      <div>
        <div className="page-title">
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {badge}
        </div>
        {children && <p className="muted">{children}</p>}
      </div>
      {action}
    </header>
  );
}

import type { ReactElement, ReactNode } from 'react';
import { Icon, type IconName } from './icon.tsx';

interface Props {
  icon: IconName;
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function EmptyState({ icon, title, actions, children }: Props): ReactElement {
  return (
    <div className="empty-state">
      <Icon name={icon} />
      <strong className="user-text">{title}</strong>
      <p className="muted">{children}</p>
      {actions && <div className="actions">{actions}</div>}
    </div>
  );
}

import type { KeyboardEvent, ReactElement } from 'react';

interface TabsProps<Name extends string> {
  readonly names: readonly Name[];
  readonly current: Name;
  readonly onChange: (name: Name) => void;
  /** The number of failures to show on a tab. */
  readonly alerts: Partial<Record<Name, number>>;
}

export function Tabs<Name extends string>({ names, current, onChange, alerts }: TabsProps<Name>): ReactElement {
  function move(event: KeyboardEvent<HTMLElement>): void {
    const index = names.indexOf(current);
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const next = (target + names.length) % names.length;
    onChange(names[next] as Name);
    event.currentTarget.parentElement?.querySelectorAll('button')[next]?.focus();
  }

  return (
    <div className="tabs" role="tablist" aria-label="Views">
      {names.map((name) => (
        <button
          key={name}
          id={`tab-${name}`}
          role="tab"
          aria-selected={name === current}
          aria-controls="content"
          tabIndex={name === current ? 0 : -1}
          onClick={() => onChange(name)}
          onKeyDown={move}
        >
          {name}
          {!!alerts[name] && (
            <span className="alert">
              <span className="unseen">, failures: </span>
              {alerts[name]}
            </span>
          )}
        </button>
      ))}
    </div>
  );
}

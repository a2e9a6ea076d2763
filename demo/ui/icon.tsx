import type { ReactElement } from 'react';

const PATHS = {
  alert: 'M12 4 3 20h18zM12 10v4.5M12 17.2v.1',
  back: 'm14 6-6 6 6 6',
  box: 'm12 3 8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  chart: 'M5 20v-8M12 20V4M19 20V9',
  clock: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 7v5l3 2',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  file: 'M6 3h8l4 4v14H6zM14 3v4h4',
  flag: 'M6 21V4h12l-3 4.5 3 4.5H6',
  forward: 'm10 6 6 6-6 6',
  pencil: 'm4 20 1-4L16 5l3 3L8 19zM14 7l3 3',
  plus: 'M12 5v14M5 12h14',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l4 4',
  sliders: 'M4 8h16M4 16h16M9 5v6M15 13v6',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  );
}

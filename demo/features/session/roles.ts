export const ROLES = {
  admin: { label: 'Admin', storage: 'Edits are saved in this browser and survive a reload.' },
  guest: { label: 'Guest', storage: 'Edits stay in memory, until you reload or switch role.' },
} as const;

export type Role = keyof typeof ROLES;

export function isRole(value: unknown): value is Role {
  return typeof value === 'string' && Object.hasOwn(ROLES, value);
}

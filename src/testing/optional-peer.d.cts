export const peer: { version?: string; library?: typeof import('@testing-library/react'); error?: unknown };

/** The viewers whose code has been evaluated. */
export const loaded: string[] = [];

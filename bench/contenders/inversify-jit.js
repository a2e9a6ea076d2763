import { createContainer as createWith } from './inversify.js';

/** With this option inversify generates code, which needs `unsafe-eval` under a content security policy. */
export const createContainer = () => createWith({ jitless: false });

import { vi } from 'vitest';

// Test files share a worker, as starting one for each takes longer than the tests. Each still gets its
// own copy of the library.
vi.resetModules();

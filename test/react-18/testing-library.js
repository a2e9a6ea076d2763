// Stands in for src/testing/optional-peer.cjs, with the copy of Testing Library that renders with React 18.
import * as library from '@testing-library/react';
import manifest from '@testing-library/react/package.json' with { type: 'json' };

export const peer = process.env.NODE_ENV !== 'production' ? { library, version: manifest.version } : {};

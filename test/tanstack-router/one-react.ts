import React from 'react';

// Import this first. Node loads the router's store itself, past Vite's aliases, and it must get this project's React.
const { createRequire, Module } = process.getBuiltinModule('node:module');
const require = createRequire(import.meta.url);
const filename = require.resolve('react');
require.cache[filename] ??= Object.assign(new Module(filename), { filename, loaded: true, exports: React });

// Only `require` can ask for a package that may be missing: an `import` fails the whole entry, and Jest has no
// top-level await. A production build, whose React has no act(), is spared the library.
exports.peer = {};
try {
  if (process.env.NODE_ENV !== 'production') {
    exports.peer.version = require('@testing-library/react/package.json').version;
    exports.peer.library = require('@testing-library/react');
  }
} catch (error) {
  exports.peer.error = error;
}

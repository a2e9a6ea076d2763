function isDevelopment(): boolean {
  try {
    return process.env.NODE_ENV !== 'production';
  } catch {
    return false;
  }
}

/**
 * False in production, and where nothing defines `process`. No source file imports it: the library's build puts it
 * before each check of NODE_ENV, which stays so that a bundler can still drop the code behind it.
 */
export const inDevelopment: boolean = /* @__PURE__ */ isDevelopment();

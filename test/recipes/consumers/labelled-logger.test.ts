import { runInNewContext } from 'node:vm';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { sourceAliases } from '../../../vite.config.ts';
import { labels } from './labelled-logger.js';

test.each(['cart', 'checkout'])('each logger has its own label when the %s is asked for first', (first) => {
  expect(labels(first)).toEqual({ cart: 'Cart', checkout: 'CheckoutService' });
});

test("a token's name survives minification, and a class's does not", { timeout: 60_000 }, async () => {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    resolve: { alias: sourceAliases },
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      minify: true,
      lib: { entry: `${import.meta.dirname}/labelled-logger.ts`, formats: ['iife'], name: 'recipe' },
    },
  });
  const minified = runInNewContext(`${output[0].code}; recipe.labels('checkout')`);
  expect(minified.cart).toBe('Cart');
  expect(minified.checkout).not.toBe('CheckoutService');
});

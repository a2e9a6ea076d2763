import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createElement, Suspense } from 'react';
import { defineModule, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { probe } from '../../support/probe.js';
import { OrderPage, respond } from './samples.js';

test("a request's services last while it streams, and are disposed after it", async () => {
  const { Service, instances, loads, load } = probe();
  const app = defineModule('app', ({ bind }) => void bind(Service).toAsync(load));
  const Page = () => `disposals: ${useService(Service).disposals}`;
  const response = new PassThrough();
  respond(app, createElement('main', {}, createElement(Suspense, { fallback: 'wait' }, createElement(Page))), response);
  await vi.waitFor(() => expect(response.readableLength).toBeGreaterThan(0), 10_000);
  loads[0].finish();

  expect(await text(response)).toMatch(/wait.*disposals: 0/s);
  await vi.waitFor(() => expect(instances).toMatchObject([{ mounts: 0, disposals: 1 }]), 10_000);
});

test.each([
  [{ title: 'Order 7, given' }, 'Order 7, given'],
  [undefined, 'Order 7, loaded here'],
])('the page with %j', async (loaded, html) => {
  const response = new PassThrough();
  respond(
    defineModule('app', () => {}),
    createElement(OrderPage, { id: '7', loaded }),
    response,
  );
  expect(await text(response)).toContain(html);
});

import { token } from 'scopewell/core';
import { NotFoundError } from '../../common/errors.ts';

/** The order that a page or a list row is about. */
export const OrderId = token<number>('OrderId');

export function parseOrderId(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new NotFoundError(`“${text}” is not an order number.`);
  return Number(text);
}

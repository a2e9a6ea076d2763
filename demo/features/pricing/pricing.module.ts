import { chooser, defineModule, strategy } from 'scopewell/core';
import type { CustomerType } from '../orders/order.ts';
import { shippingModule } from '../shipping/shipping.module.ts';
import { Shipping } from '../shipping/shipping.ts';
import { charityDiscount, noDiscount, tradeDiscount, volumeDiscount, type Discount } from './discounts.ts';
import { Pricing } from './pricing.ts';

const DiscountByCustomer = strategy<Discount, CustomerType>('DiscountByCustomer');

export const pricingModule = defineModule('pricing', ({ bind, include }) => {
  include(shippingModule);

  bind(DiscountByCustomer).toValue(tradeDiscount).when('trade');
  bind(DiscountByCustomer).toValue(volumeDiscount).when('wholesale');
  bind(DiscountByCustomer).toValue(charityDiscount).when('charity');
  bind(DiscountByCustomer).toValue(noDiscount).otherwise();

  bind(Pricing).toSelf([chooser(DiscountByCustomer), Shipping]);
});

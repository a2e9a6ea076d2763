export type CustomerType = 'retail' | 'trade' | 'wholesale' | 'charity';
export type Status = 'open' | 'packed' | 'shipped';

export interface Line {
  readonly id: string;
  readonly description: string;
  readonly quantity: number;
  readonly unitCents: number;
  readonly unitGrams: number;
}

export interface Address {
  readonly street: string;
  readonly postcode: string;
  readonly city: string;
}

export interface Note {
  readonly id: string;
  readonly text: string;
  /** Milliseconds since the epoch. */
  readonly writtenAt: number;
}

/** This is also the stored format: a change here needs a migration in storage/migrations.ts. */
export interface Order {
  readonly id: number;
  /** A calendar day, as YYYY-MM-DD. */
  readonly placedOn: string;
  readonly customer: { readonly name: string; readonly type: CustomerType };
  readonly status: Status;
  readonly flagged: boolean;
  readonly address: Address;
  readonly carrierId: string | null;
  readonly lines: readonly Line[];
  readonly notes: readonly Note[];
}

/** Stored as well, apart from its order so that a list of orders loads no file. */
export interface Attachment {
  readonly id: string;
  readonly orderId: number;
  readonly name: string;
  /** A media type, or '' if the browser knew none. */
  readonly type: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export const STATUSES: readonly Status[] = ['open', 'packed', 'shipped'];

export const STATUS_LABELS: Record<Status, string> = { open: 'Open', packed: 'Packed', shipped: 'Shipped' };

export const CUSTOMER_TYPE_LABELS: Record<CustomerType, string> = {
  retail: 'Retail',
  trade: 'Trade',
  wholesale: 'Wholesale',
  charity: 'Charity',
};

export function nextStatus({ status }: Order): Status | undefined {
  return STATUSES[STATUSES.indexOf(status) + 1];
}

export function isEditable({ status }: Order): boolean {
  return status !== 'shipped';
}

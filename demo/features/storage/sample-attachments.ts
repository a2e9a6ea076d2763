import type { Attachment, Order } from '../orders/order.ts';
import { sampleOrders } from './sample-orders.ts';

function label({ id, customer, address }: Order): string {
  const bars = Array.from(
    { length: 44 },
    (_, n) => `M${32 + n * 9.5} 196h${2 + ((id + n * n) % 3) * 2.5}v72H${32 + n * 9.5}z`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="480" height="300" font-family="monospace" fill="#14231f">
    <rect width="480" height="300" rx="10" fill="#fff"/><path d="M0 10Q0 0 10 0h460q10 0 10 10v54H0z" fill="#ff8a3d"/>
    <g font-size="22" font-weight="bold"><text x="32" y="40">SAMPLE LABEL</text><text x="448" y="40" text-anchor="end">${id}</text></g>
    <g font-size="18"><text x="32" y="108" font-weight="bold">${customer.name}</text><text x="32" y="136">${address.street}</text>
    <text x="32" y="164">${address.postcode} ${address.city}</text></g><path d="${bars.join('')}"/></svg>`;
}

function packingList({ lines }: Order): string {
  const rows = lines.map((line, n) => `"${line.description}",${line.quantity},A-${12 + n * 7}`);
  return ['Item,Quantity,Shelf', ...rows].join('\n');
}

function scannerLog({ id }: Order): string {
  return Array.from({ length: 3000 }, (_, n) => `sample scan ${n + 1} of order ${id}: ok`).join('\n');
}

const FILES: readonly [name: string, type: string, content: (order: Order) => string][] = [
  ['address-label.svg', 'image/svg+xml', label],
  ['delivery.txt', 'text/plain', ({ id }) => `Sample instructions for order ${id}\n\nUse gate 2.\nDo not stack.\n`],
  ['packing-list.csv', 'text/csv', packingList],
  ['printer-job.zpl', '', ({ id }) => `^XA^FO40,40^BC^FD${id}^FS^XZ`],
  ['scanner.log', 'text/plain', scannerLog],
];

/** One file for each viewer, on the newest orders. */
export function sampleAttachments(): Attachment[] {
  const encoder = new TextEncoder();
  return sampleOrders()
    .slice(-8)
    .flatMap((order) =>
      FILES.map(([name, type, content], position) => ({
        id: `${order.id}-${position + 1}`,
        orderId: order.id,
        name,
        type,
        bytes: encoder.encode(content(order)),
      })),
    );
}

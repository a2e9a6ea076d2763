import { strategy, token } from 'scopewell/core';

export interface Api {
  list(): string[];
}
export interface Viewer {
  render(): string;
}
export interface FileInfo {
  type: 'pdf' | 'png';
  size: number;
}

export const Api = token<Api>('Api');
export const OrderId = token<string>('OrderId');
export const Count = token<number>('Count');
export const File = token<FileInfo>('File');
export const Viewer = strategy<Viewer, FileInfo, { label: string }>('Viewer');

export class HttpApi implements Api {
  readonly url = '/api';
  list(): string[] {
    return [];
  }
}

export class PdfViewer implements Viewer {
  render(): string {
    return 'pdf';
  }
}

export abstract class Clock {
  abstract now(): number;
}

export class Order {
  constructor(
    readonly api: Api,
    readonly id: string,
  ) {}
}

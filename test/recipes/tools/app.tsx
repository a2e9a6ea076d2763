import { defineModule, token, useService } from 'scopewell';

export const Api = token<{ userName(): string }>('Api');
export const events: string[] = [];

class Greeter {
  readonly text: string;
  constructor(api: { userName(): string }) {
    this.text = `Hello, ${api.userName()}`;
  }
  onMount() {
    events.push(`mount ${this.text}`);
  }
  dispose() {
    events.push(`dispose ${this.text}`);
  }
}

export const app = defineModule('app', ({ bind }) => {
  bind(Api).toValue({ userName: () => 'real user' });
  bind(Greeter).toSelf([Api]);
});

export function Greeting() {
  return <h1>{useService(Greeter).text}</h1>;
}

import { defineModule, token, type Problem } from 'scopewell/core';
import { fromParam, verifyRoutes, type ScopedRouteObject } from 'scopewell/react-router';

export const Greeting = token<string>('Greeting');
export const Name = token<string>('Name');

export class Greeter {
  readonly text: string;
  constructor(greeting: string, name: string) {
    this.text = `${greeting}, ${name}`;
  }
}

export const greeter = defineModule('greeter', ({ bind }) => {
  bind(Greeter).toSelf([Greeting, Name]);
});

export const route = {
  path: ':name',
  scope: { name: 'greeting', modules: [greeter], values: [fromParam(Name, 'name')] },
} satisfies ScopedRouteObject;

export default (): Promise<Problem[]> => verifyRoutes({ provides: [Greeting] }, [route]);

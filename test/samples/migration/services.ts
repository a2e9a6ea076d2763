import { Container, inject, injectable } from 'inversify';

export const TYPES = { User: Symbol.for('User') };

@injectable()
export class Session {
  readonly user: string;
  constructor(@inject(TYPES.User) user: string) {
    this.user = user;
  }
}

@injectable()
export class Billing {
  readonly account: string;
  constructor(@inject(Session) session: Session) {
    this.account = `${session.user}'s account`;
  }
}

export const container = new Container();
container.bind(TYPES.User).toConstantValue('Ada');
container.bind(Session).toSelf().inSingletonScope();

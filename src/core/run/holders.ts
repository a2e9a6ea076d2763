import type { Cell } from './cell.js';

/** The cell that holds an object, or `true` if it belongs to nobody. */
type Holder = Cell | true;

const holders = new WeakMap<object, Holder>();

/** Returns its argument, so that a subclass's private field lands on that object. */
class Given {
  constructor(value: object) {
    return value;
  }
}

/**
 * A private field serves as a WeakMap, as nothing else can see it. With an entry for each row of a table,
 * a real one makes garbage collection the largest cost of a row.
 */
class Held extends Given {
  #holder: Holder | undefined;

  static readonly get = (value: object): Holder | undefined => (#holder in value ? value.#holder : holders.get(value));

  static readonly set = (value: object, holder: Holder, isInstance?: unknown): void => {
    if (#holder in value) value.#holder = holder;
    else if (isInstance && Object.isExtensible(value)) new Held(value).#holder = holder;
    else holders.set(value, holder);
  };
}

export const { get: holderOf, set: setHolder } = Held;

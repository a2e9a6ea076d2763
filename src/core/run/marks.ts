import type { Cell } from './cell.js';

/** The cell that holds an object, or `true` if it belongs to nobody. */
type Mark = Cell | true;

const marks = new WeakMap<object, Mark>();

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
class Marked extends Given {
  #mark: Mark | undefined;

  static readonly get = (value: object): Mark | undefined => (#mark in value ? value.#mark : marks.get(value));

  static readonly set = (value: object, mark: Mark, isInstance?: unknown): void => {
    if (#mark in value) value.#mark = mark;
    else if (isInstance && Object.isExtensible(value)) new Marked(value).#mark = mark;
    else marks.set(value, mark);
  };
}

export const { get: markOf, set: setMark } = Marked;

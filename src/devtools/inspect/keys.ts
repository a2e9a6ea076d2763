function numbering(): (thing: object) => number {
  const numbers = new WeakMap<object, number>();
  let count = 0;
  return (thing) => {
    let number = numbers.get(thing);
    if (!number) numbers.set(thing, (number = ++count));
    return number;
  };
}

/** The panel and the log hold these numbers in place of objects, so they keep nothing alive. */
export const keyOf: (thing: object) => number = /* @__PURE__ */ numbering();

/** Scopes are counted apart, because their numbers are shown. */
export const serialOf: (owner: object) => number = /* @__PURE__ */ numbering();

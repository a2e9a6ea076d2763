import { UNKNOWN, type Supply } from './supplies.js';

/** What is known of a place beside its ways in. */
interface Traits {
  /** What the scope that opens here has of its own. */
  readonly supply?: Supply;
  /** How a report names that scope. A route is named by its path. */
  readonly title?: string;
  /** For a scope's element, where the function that renders it runs. */
  readonly renderedIn?: Place;
  /** For a route, its own part of the path. */
  readonly path?: string;
  /** The function whose code this is. */
  readonly name?: string | undefined;
  /** A root scope hides those above it. */
  readonly isRoot?: boolean;
  /** The bundler may drop this code, or its errors are caught. */
  readonly isDoubtful?: boolean;
  /** Where a field of an object goes, if not where the object does. */
  readonly parts?: (key: string) => Place | undefined;
}

/** Somewhere that code may run or be rendered. It is inside the scopes of every way that leads to it. */
export class Place {
  readonly above = new Set<Place>();
  readonly below = new Set<Place>();
  /** Its own supply, with that of the scopes which other code puts around it. */
  readonly supply: Supply;

  constructor(readonly traits: Traits = {}) {
    this.supply = new Set(traits.supply);
  }

  /** Adds ways in. */
  from(...places: Place[]): this {
    for (const place of places) {
      this.above.add(place);
      place.below.add(this);
    }
    return this;
  }

  /** Adds to its supply. */
  add(supply: Supply): void {
    for (const key of supply) this.supply.add(key);
  }

  /** Where the field `key` of an object that comes here goes. */
  part(key: string | undefined): Place {
    return (key === undefined ? undefined : this.traits.parts?.(key)) ?? this;
  }
}

/** Where a value goes that is handed to code which the check cannot follow. */
export function unfollowed(...from: Place[]): Place {
  return new Place({ supply: new Set([UNKNOWN]) }).from(...from);
}

/** Where the value of a variable or a pattern goes: to each of its uses. */
export class Holder extends Place {
  /** Where it is called or rendered, if it is a function. */
  readonly runs: Place;
  /** The uses of all of it, and not of one field. A function's result goes there. */
  readonly whole: Place;
  readonly #parts = new Map<string, Place>();

  constructor(name?: string) {
    super();
    this.runs = new Place({ name });
    this.whole = new Place({ name, parts: (key) => this.part(key) });
    this.from(this.whole, this.runs);
  }

  /** Adds a use, of the field `key` if there is one. A call `runs` somewhere else than its result goes. */
  use(goes: Place, key?: string, runs = goes): this {
    if (key !== undefined) this.part(key).from(goes);
    else {
      this.runs.from(runs);
      this.whole.from(goes);
      for (const [each, part] of this.#parts) part.from(goes.part(each));
    }
    return this;
  }

  override part(key: string | undefined): Place {
    if (key === undefined) return this;
    const known = this.#parts.get(key);
    if (known) return known;
    const part = new Place();
    this.#parts.set(key, part);
    this.from(part);
    return part.from(...[...this.whole.above].map((goes) => goes.part(key)));
  }
}

/** The places that can be reached from `starts`, nearest first, each with the one that it was reached from. */
export function search(
  starts: Iterable<Place>,
  next: (place: Place) => Iterable<Place>,
): Map<Place, Place | undefined> {
  const found = new Map<Place, Place | undefined>([...starts].map((start) => [start, undefined]));
  // The map grows while it is read.
  for (const place of found.keys()) for (const other of next(place)) if (!found.has(other)) found.set(other, place);
  return found;
}

/** `starts` and the places above them, as far as `isWithin` holds and no root scope hides them. */
export function around(starts: Iterable<Place>, isWithin: (place: Place) => boolean): Place[] {
  const above = (place: Place): Place[] => (place.traits.isRoot ? [] : [...place.above].filter(isWithin));
  return [...search([...starts].filter(isWithin), above).keys()];
}

/** Gives each place the supplies of the places that it is paired with, until nothing changes. */
export function share(pairs: readonly [Place, readonly Place[]][]): void {
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const [place, others] of pairs) {
      const { size } = place.supply;
      for (const other of others) place.add(other.supply);
      hasGrown ||= place.supply.size > size;
    }
  }
}

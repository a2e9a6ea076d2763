// The services that every contender wires. They know nothing of any container.

export const counts = { repositories: 0, viewModels: 0, disposals: 0, renders: 0 };

export class Api {
  prefix = 'order';
}

export class Formatter {
  join(prefix, id) {
    return `${prefix} ${id};`;
  }
}

export class Repository {
  constructor(api, id) {
    counts.repositories++;
    this.api = api;
    this.id = id;
  }
}

export class RowViewModel {
  constructor(repository, formatter) {
    counts.viewModels++;
    this.repository = repository;
    this.formatter = formatter;
  }

  get label() {
    return this.formatter.join(this.repository.api.prefix, this.repository.id);
  }

  dispose() {
    counts.disposals++;
  }
}

// Seven transients: a trunk, two branches and four leaves.
export class LeafA {}
export class LeafB {}
export class LeafC {}
export class LeafD {}

export class Left {
  constructor(a, b) {
    this.a = a;
    this.b = b;
  }
}

export class Right {
  constructor(c, d) {
    this.c = c;
    this.d = d;
  }
}

export class Trunk {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }
}

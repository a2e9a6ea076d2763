import { gate } from './time.js';

/** A service class that records its whole life, and a loader for it that the test settles by hand. */
export function probe() {
  const instances = [];
  const loads = [];

  class Service {
    mounts = 0;
    mounted = 0;
    disposals = 0;
    serial = instances.push(this);
    constructor(id?) {
      this.id = id;
    }
    onMount() {
      this.mounts++;
      this.mounted++;
      return () => this.mounted--;
    }
    dispose() {
      this.disposals++;
    }
  }

  function load(id?, signal?) {
    const { promise, resolve, reject } = gate();
    loads.push({ id, signal, finish: () => resolve(new Service(id)), fail: reject });
    return promise;
  }

  return { Service, instances, loads, load, mounted: () => instances.filter((instance) => instance.mounted) };
}

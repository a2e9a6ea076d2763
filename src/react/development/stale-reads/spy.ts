/** Hears of each use of an object's fields. */
export type Spy = (access: 'get' | 'set', key: string, value: unknown) => void;

/** Puts accessors in place of an object's plain fields, and gives the function that takes them out again. */
export function spyOn(object: object, spy: Spy): () => void {
  const restorers = Object.entries(Object.getOwnPropertyDescriptors(object)).map(([key, field]) => {
    if (!field.writable || !field.configurable) return undefined;
    const get = (): unknown => (spy('get', key, field.value), field.value);
    const set = (value: unknown): void => spy('set', key, (field.value = value));
    Reflect.defineProperty(object, key, { get, set });
    return () =>
      Reflect.getOwnPropertyDescriptor(object, key)?.get === get && Reflect.defineProperty(object, key, field);
  });
  return () => restorers.forEach((restore) => restore?.());
}

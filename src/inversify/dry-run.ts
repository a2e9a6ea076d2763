import type { Interop } from '../core/model/interop.js';
import { inversify } from './interop.js';
import type { Level } from './level.js';
import { hierarchyOf, type BindingRecord, type BindingTable } from './records.js';

function recordsIn(table: BindingTable): BindingRecord[] {
  return [...table.getNonParentBoundServices()].flatMap((id) => [...(table.getNonParentBindings(id) ?? [])]);
}

/** Runs something that plans but builds nothing, and takes out of the containers what that has autobound. */
export function dryRun<T>(run: (interop: Interop) => T): T {
  const undo: (() => void)[] = [];
  try {
    return run({
      ...inversify,
      shapeOf(container) {
        const shape = inversify.shapeOf(container);
        const { tables } = shape.foreign as Level;
        for (const table of hierarchyOf(tables)) {
          const before = new Set(recordsIn(table));
          undo.push(() => {
            const added = recordsIn(table).filter((record) => !before.has(record));
            for (const { id } of added) table.removeById(id);
            if (added.length) tables.planResultCacheService.clearCache();
          });
        }
        return shape;
      },
    });
  } finally {
    for (const step of undo) step();
  }
}

// The hook check reads the app's source, and runs none of it beyond what the wiring file imports.
//
//   module-graph  what the build or the dev server knows of entries and imports
//   sources       reads each module into an outline (outline, uses, expressions)
//   meanings      follows a name through imports, re-exports and aliases, to an id or an export of scopewell
//   reach         which top-level statements the app uses
//   suppliers     which ids those statements may bind or provide
//   requests      the hook calls that are left; the running wiring has the last word on those (report)
import { normalizePath, type DevEnvironment } from 'vite';
import type { Problem } from '../child/report.js';
import type { Job } from '../job.js';
import { describeUnsupplied } from './report.js';
import type { Expression } from './expressions.js';
import { libraryName, meaningOf, type AppId } from './meanings.js';
import { graphOf, type ModuleGraph } from './module-graph.js';
import { isBehindFlag, reachFrom } from './reach.js';
import { readSources, type Source } from './sources.js';
import { isHook, isSupply, Suppliers } from './suppliers.js';

/** A hook call for which the app's code shows no supplier. It is plain data, which another process can take. */
export interface HookRequest {
  readonly id: Pick<AppId, 'name' | 'address'>;
  readonly hook: string;
  readonly component: string;
  readonly file: string;
  readonly line: number;
  /** Whether the id goes anywhere but into hooks. */
  readonly isPassedOn: boolean;
  /** A declaration that binds the id, and that nothing uses. */
  readonly unusedBinder: { readonly name: string; readonly file: string } | undefined;
}

/** The descriptors that fail without a binding for their first argument, unlike `optional` and `all`. */
const NEEDS_BINDING = /^(qualified|deferred|factory|choose|chooser|chooseBy)$/;

/** The parts of a dependency that must be bound, if they are ids. */
function requiredIn(source: Source, expression: Expression): Expression[] {
  if (expression?.kind === 'object') return [...expression.fields.values()].flatMap((each) => requiredIn(source, each));
  const isDescriptor = expression?.kind === 'call' && NEEDS_BINDING.test(libraryName(source, expression.callee) ?? '');
  return isDescriptor ? requiredIn(source, expression.first) : [expression];
}

function findBinder(sources: readonly Source[], id: AppId): HookRequest['unusedBinder'] {
  for (const source of sources) {
    for (const { names, uses } of source.outline?.statements ?? []) {
      const bound = uses.calls.filter((call) => call.startsBinding && isSupply(source, call));
      const binds = bound
        .map(({ first }) => meaningOf(source, first))
        .some((to) => to?.kind === 'id' && to.key === id.key);
      if (binds && names[0]) return { name: names[0], file: source.file };
    }
  }
  return undefined;
}

/** Finds the hook calls that surely run and that only the verified wiring could still answer, in file order. */
export async function findDoubtfulRequests(graph: ModuleGraph, wiringFile: string): Promise<HookRequest[]> {
  const { all, entries, wiring } = await readSources(graph, normalizePath(wiringFile));
  const used = reachFrom([...entries, wiring], 'possibly');
  // A script that cannot be read, as in the middle of an edit, may hold any provider.
  if ([...used.sources].some(({ text, outline }) => !outline && text.includes('scopewell'))) return [];
  const suppliers = new Suppliers(used, graph.isLibrary ? entries : []);

  const requests: HookRequest[] = [];
  for (const [{ uses }, source] of reachFrom(entries, 'surely').statements) {
    for (const { callee, first, offset, place } of uses.calls) {
      const hook = libraryName(source, callee);
      if (!isHook(hook) || place.isInTry || isBehindFlag(source, place)) continue;
      for (const asked of requiredIn(source, first)) {
        const id = meaningOf(source, asked);
        if (id?.kind !== 'id' || suppliers.maySupply(id)) continue;
        if (!graph.keeps(source.file, asked?.kind === 'name' ? asked.path[0] : id.name)) continue;
        requests.push({
          id: { name: id.name, address: id.address },
          hook,
          component: place.owner,
          file: source.file,
          line: source.text.slice(0, offset).split('\n').length,
          isPassedOn: suppliers.isPassedOn(id),
          unusedBinder: findBinder(all, id),
        });
      }
    }
  }
  return requests.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}

/** The hooks whose id nothing supplies. */
export async function findMisplaced(
  job: Job,
  compiler: DevEnvironment,
  _files: Set<string>,
  _printed: string[],
): Promise<Problem[]> {
  const graph = graphOf(compiler, job.entries ?? [], !!compiler.config.build.lib);
  return describeUnsupplied(await findDoubtfulRequests(graph, job.wiringFile), job.config.root);
}

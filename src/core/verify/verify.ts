import { append } from '../collections.js';
import { ServiceError, type ServiceErrorCode } from '../errors.js';
import { stepsOf, wordFault, type Fault, type Step } from '../lookup/fault.js';
import { askerIn, type Entry } from '../model/binding.js';
import type { Interop } from '../model/interop.js';
import { FRAME, idsOf, type Shape } from '../model/shape.js';
import { planEntry, planOrFail } from '../plan/planner.js';
import type { Plan } from '../run/plan.js';
import type { Path } from './paths.js';
import { Survey } from './survey.js';
import { shapesOf, treeOf, type ScopeSource } from './tree.js';
import { unreachableRules } from './unreachable.js';

/** One fault in the wiring. */
export interface Problem {
  readonly code: ServiceErrorCode | 'UNREACHABLE';
  readonly path: readonly string[];
  readonly message: string;
}

/** A binding to check from `shape`, and the plans that were tried for it. */
interface Subject {
  readonly entry: Entry;
  readonly shape: Shape;
  readonly tried: Plan[];
}

function isWithin(shape: Shape, top: Shape): boolean {
  let level = shape;
  while (level.depth > top.depth) level = level.parent as Shape;
  return level === top;
}

/** What a scope answers for: its own bindings, those that it wraps and, for a root, the container's. */
function entriesToCheck(shape: Shape): Iterable<Entry> {
  if (!shape.foreign && !shape.wraps.size && !(shape.isRoot && shape.parent)) return [...shape.entries.values()].flat();
  const levels = shape.isRoot ? shape.lineage() : [shape];
  const listed = levels.flatMap((level) => idsOf(level).flatMap((id) => level.own(id)));
  const wrapped = [...shape.wraps.keys()].flatMap((id) => shape.lineage().flatMap((level) => level.own(id)));
  return new Set([...listed, ...wrapped]);
}

function planIn(entry: Entry, shape: Shape): Plan {
  const { given } = entry.binding;
  const asker = askerIn(given ? shape.frame(given) : shape);
  return planOrFail(() => planEntry(asker, entry));
}

/** Whether a plan that something else led to shows that the subject can be built. Another scope's singleton does not. */
function vouchesFor({ entry, shape }: Subject, { home }: Plan): boolean {
  // A factory can build its target from arguments, but the scope builds an eager one without them.
  if (entry.binding.eager) return false;
  return !home || home.kind === FRAME || (home === entry.shape && !shape.wraps.has(entry.binding.id));
}

/** The plan that comes closest to working. A later one wins a tie: it had more to draw on. */
function nearestMiss(survey: Survey, plans: readonly Plan[]): Plan {
  return plans.reduce((best, next) => (survey.countFaults(next) <= survey.countFaults(best) ? next : best));
}

/** Tries each binding in the scopes that could build it. Gives those that failed in all, and the plans that did not. */
function tryEach(survey: Survey, shapes: readonly Shape[]): [failed: Subject[], sound: Plan[]] {
  const failed: Subject[] = [];
  const sound: Plan[] = [];
  const tooDeep = new Set<Step>();
  const unsurveyed = new Map<Shape, Plan[]>();

  function tryIn(places: readonly Shape[], entry: Entry, shape: Shape): void {
    let tried: Plan[] = [];
    for (const place of places) {
      const plan = planIn(entry, place);
      const isPlain = !plan.fault && !plan.lazy;
      if (isPlain) append(unsurveyed, place, plan);
      else survey.add(plan, place);
      if (isPlain || !survey.countFaults(plan)) return void sound.push(plan);
      tried = tried.concat(plan);
      if (plan.fault?.origin.code === 'LIMIT' && !plan.binding) {
        for (const step of stepsOf(plan.fault)) tooDeep.add(step);
      }
    }
    failed.push({ entry, shape, tried });
  }

  for (const shape of shapes) {
    let below: Shape[] | undefined;
    for (const entry of entriesToCheck(shape)) {
      // Each link of a chain that is too long would walk it again.
      if (tooDeep.has(entry.binding)) continue;
      const isSingleton = entry.binding.lifetime === 'singleton';
      tryIn(isSingleton ? [shape] : (below ??= shapes.filter((other) => isWithin(other, shape))), entry, shape);
    }
  }
  // Plans that are plainly sound matter only for what they say about those that are not.
  if (failed.length) for (const [place, plans] of unsurveyed) for (const plan of plans) survey.add(plan, place);
  return [failed, sound];
}

/** The plans to report: one for each binding that nothing in the tree can build. */
function unsoundPlans(survey: Survey, shapes: readonly Shape[]): Plan[] {
  const [failed, sound] = tryEach(survey, shapes);
  const unsound: Plan[] = [];
  const excused = new Map<Subject, Plan[]>();
  for (const subject of failed) {
    const reached = survey
      .visitsOf(subject.entry.binding)
      .filter(({ plan, shape }) => isWithin(shape, subject.shape) && vouchesFor(subject, plan))
      .map(({ plan }) => plan);
    const working = reached.filter((plan) => !survey.countFaults(plan));
    if (working.length) excused.set(subject, working);
    else unsound.push(nearestMiss(survey, [...subject.tried, ...reached]));
  }

  if (!excused.size) return unsound;
  // A factory excuses its target only if its holder is sound or reported, so no binding can excuse itself.
  const accounted = new Set<Plan>();
  for (const plan of [...sound, ...unsound]) survey.spread(plan, accounted);
  for (const [{ tried }, working] of excused) {
    if (working.some((plan) => accounted.has(plan))) continue;
    const plan = nearestMiss(survey, tried);
    unsound.push(plan);
    survey.spread(plan, accounted);
  }
  return unsound;
}

export function findProblems(tree: ScopeSource, interop?: Interop): Problem[] {
  treeOf(tree, 'verify()');
  const problems: Problem[] = [];
  const report = ({ code, path, message }: Problem): void => void problems.push({ code, path, message });
  const onError = (error: unknown): void => {
    if (!(error instanceof ServiceError)) throw error;
    report(error);
  };
  const shapes = shapesOf(tree, onError, interop);
  if (shapes[0]) shapes[0].tree.verifiedShapes = shapes;

  const survey = new Survey();
  const reported = new Map<unknown, Fault[]>();
  survey.report(unsoundPlans(survey, shapes), (fault, path) => {
    if (!isRepeat(reported, fault)) report(wordFault(fault, askerOf(fault, path, shapes)));
  });
  return [...problems, ...shapes.flatMap(unreachableRules)];
}

/** A scope below a fault's own that has what is missing, which makes it a captive. Those on its path come first. */
function askerOf({ origin }: Fault, path: Path, shapes: readonly Shape[]): Shape {
  const hasIt = (shape: Shape): unknown =>
    shape !== origin.shape && isWithin(shape, origin.shape) && origin.foundIn?.(shape);
  for (let at: Path | undefined = path; at; at = at.from)
    if (at.plan.shape && hasIt(at.plan.shape)) return at.plan.shape;
  return shapes.find(hasIt) ?? origin.shape;
}

/** One binding's one fault shows in each scope and frame that plans it. */
function isRepeat(reported: Map<unknown, Fault[]>, fault: Fault): boolean {
  const steps = stepsOf(fault);
  const [culprit, consumer] = [steps.at(-1), steps.at(-2)];
  const isSame = (other: Fault): boolean =>
    other.origin.code === fault.origin.code && stepsOf(other).at(-1)?.id === culprit?.id;
  if (reported.get(consumer ?? culprit)?.some(isSame)) return true;
  append(reported, consumer ?? culprit, fault);
  return false;
}

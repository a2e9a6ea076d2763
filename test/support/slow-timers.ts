// Import this before scopewell, which takes its timers at import. Those of two seconds or more then run only in `pass`.

const { setTimeout: realSet, clearTimeout: realClear } = globalThis;
const timers = new Set();
let now = 0;

globalThis.setTimeout = (action, delay, ...rest) => {
  if (!(delay >= 2000)) return realSet(action, delay, ...rest);
  const timer = { action, due: now + delay };
  timers.add(timer);
  return timer;
};
globalThis.clearTimeout = (timer) => timers.delete(timer) || realClear(timer);

/** Moves the clock on, and runs the timers that are then due. */
export function runTimersOf(seconds) {
  now += seconds * 1000;
  for (const timer of [...timers].filter(({ due }) => due <= now)) if (timers.delete(timer)) timer.action();
}

/** Lets time go by on a stage, a second at a time. Takes the warnings for a long wait from its log, and gives them. */
export async function pass(stage, seconds) {
  for (let second = 0; second < seconds; second++) {
    if ([...timers].some(({ due }) => due <= now + 1000)) await stage.run(() => runTimersOf(1));
    else now += 1000;
  }
  const logged = stage.logged.splice(0);
  stage.logged.push(...logged.filter((message) => !message.includes('still loading after')));
  return logged.filter((message) => !stage.logged.includes(message));
}

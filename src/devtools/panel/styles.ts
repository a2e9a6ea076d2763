/** Sizes are in pixels, because `rem` would follow the page. */
export const styles = `
:host { all: initial !important; display: contents !important; }
@media print { .frame { display: none; } }

.frame {
  --surface: light-dark(#ffffff, #15181e);
  --raised: light-dark(#f5f6f9, #1c2028);
  --hover: light-dark(#eceef4, #252a35);
  --line: light-dark(#dfe2ea, #2d333f);
  --stroke: light-dark(#868ea0, #727c90);
  --text: light-dark(#1b2030, #e5e8ef);
  --muted: light-dark(#586074, #a1a9ba);
  --accent: light-dark(#4640c9, #aeb0ff);
  --chosen: light-dark(#ecebff, #282b4d);
  --good: light-dark(#0d6b45, #6fd8a6);
  --busy: light-dark(#855000, #f2c063);
  --bad: light-dark(#b3222f, #ff9aa0);
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'Liberation Mono', monospace;
  color-scheme: light dark;
  color: var(--text);
  font: 12.5px/1.45 Inter, system-ui, -apple-system, 'Segoe UI', sans-serif;
  direction: ltr;
}
.frame[data-theme='light'] { color-scheme: light; }
.frame[data-theme='dark'] { color-scheme: dark; }

* { box-sizing: border-box; scrollbar-width: thin; }
h2, p { margin: 0; }
button, input, select { font: inherit; color: inherit; }
button { padding: 0; border: 0; background: none; text-align: left; cursor: pointer; }
code { font: 11.5px/1.5 var(--mono); overflow-wrap: anywhere; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.icon { flex: none; width: 16px; height: 16px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.aside, .serial, .summary, .tally, .legend, .empty { color: var(--muted); font-weight: 400; }
.empty { padding: 20px 14px; text-align: center; }
.rule { color: var(--accent); font-weight: 400; }

.launcher, .sheet { position: fixed; z-index: 2147483000; background: var(--surface); }
.launcher { right: 16px; bottom: 16px; display: grid; place-items: center; width: 40px; height: 40px; border: 1px solid var(--line); border-radius: 50%; color: var(--accent); box-shadow: 0 2px 10px #0003; }
.launcher:hover { background: var(--chosen); }
.launcher .icon { width: 22px; height: 22px; stroke-width: 1.3; }
.sheet { inset: auto 0 0; display: flex; flex-direction: column; min-height: 41px; border-top: 1px solid var(--line); box-shadow: 0 -6px 24px #0000001f; }
.grip { user-select: none; position: absolute; inset: -5px 0 auto; z-index: 2; height: 11px; cursor: ns-resize; touch-action: none; }
.grip::after { content: ''; position: absolute; inset: 2px calc(50% - 22px) 4px; border-radius: 3px; background: var(--stroke); }
.grip:hover::after { background: var(--accent); }

.bar { display: flex; flex: none; align-items: center; gap: 4px; height: 40px; padding: 0 6px 0 12px; border-bottom: 1px solid var(--line); background: var(--raised); }
.brand { display: flex; align-items: center; gap: 7px; margin-right: 12px; font-size: 13px; font-weight: 650; }
.brand .icon { width: 18px; height: 18px; color: var(--accent); }
.tabs { display: flex; align-self: stretch; }
[role='tab'] { display: flex; align-items: center; gap: 6px; padding: 0 12px; color: var(--muted); font-weight: 550; }
[role='tab']:hover { color: var(--text); }
[role='tab'][aria-selected='true'] { color: var(--accent); box-shadow: inset 0 -2px var(--accent); }
.alert { padding: 0 6px; border-radius: 9px; background: var(--bad); color: var(--surface); font-size: 11px; }
.count { display: flex; align-items: center; gap: 7px; margin: 0 6px 0 auto; color: var(--muted); }
output { padding: 1px 8px; border-radius: 10px; background: var(--chosen); color: var(--accent); font-weight: 650; font-variant-numeric: tabular-nums; }
.tool { display: grid; flex: none; place-items: center; width: 28px; height: 28px; border-radius: 6px; color: var(--muted); }
.tool:hover, .plain:hover { background: var(--hover); color: var(--text); }

.content { flex: 1; min-height: 0; }
.panes { display: grid; grid-template: minmax(0, 1fr) / minmax(220px, 19%) minmax(400px, 27%) minmax(0, 1fr); height: 100%; }
.page { display: flex; flex-direction: column; min-width: 0; height: 100%; }
.scroller { min-height: 0; overflow: auto; }
.page > .scroller { flex: 1; overscroll-behavior: contain; }
.toolbar, .title { display: flex; flex: none; align-items: center; gap: 8px; min-height: 42px; padding: 7px 12px; }
.toolbar { border-bottom: 1px solid var(--line); }
input, select, .plain { height: 27px; padding: 0 9px; border: 1px solid var(--line); border-radius: 6px; background: var(--surface); }
input { flex: 1; width: 0; max-width: 360px; }
input::placeholder { color: var(--muted); }
.more { margin: 10px 12px; }

[role='tree'] { position: relative; flex: 1; min-height: 0; overflow: hidden auto; overscroll-behavior: contain; outline: none; }
[role='treeitem'] { position: absolute; inset-inline: 0; display: flex; align-items: center; gap: 5px; padding-right: 10px; white-space: nowrap; cursor: default; }
[role='treeitem']:hover { background: var(--hover); }
[role='treeitem'][aria-selected='true'], tr:has([data-chosen='true']) { background: var(--chosen); }
[role='tree']:focus-visible [aria-selected='true'] { outline: 2px solid var(--accent); outline-offset: -2px; }
.name { overflow: hidden; font-weight: 550; text-overflow: ellipsis; white-space: nowrap; }
[data-quiet='true'] .name { color: var(--muted); font-weight: 400; }
.twisty { display: grid; flex: none; place-items: center; width: 18px; height: 100%; margin-right: -3px; color: var(--muted); }
[aria-expanded='true'] .twisty .icon { rotate: 90deg; }
.serial, .tally { font-size: 11px; font-variant-numeric: tabular-nums; }
.summary { flex: 1; margin-left: 3px; overflow: hidden; font: 11px var(--mono); text-overflow: ellipsis; }

.details { border-left: 1px solid var(--line); }
.hint { display: grid; place-items: center; background: var(--raised); }
.title { flex-wrap: wrap; gap: 4px 8px; }
.title h2 { font-size: 13.5px; font-weight: 650; overflow-wrap: anywhere; }
.title input { min-width: 110px; max-width: 180px; margin-left: auto; }
.service { display: flex; flex-direction: column; }
.service > * { flex: none; }
.instance { margin: 0 12px 10px; padding: 6px 9px; border-radius: 6px; background: var(--raised); white-space: pre-wrap; }
.problem { margin: 0 12px 10px; padding: 4px 9px; border-left: 2px solid var(--bad); color: var(--bad); white-space: pre-wrap; overflow-wrap: anywhere; }
.wins { color: var(--good); white-space: pre-wrap; }

table { width: 100%; border-collapse: separate; border-spacing: 0; }
th, td { padding: 4px 6px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
tr > :first-child { padding-left: 12px; }
tr > :last-child { padding-right: 12px; }
thead th { position: sticky; top: 0; z-index: 1; background: var(--raised); color: var(--muted); font-size: 11px; font-weight: 550; white-space: nowrap; }
.details thead th { border-top: 1px solid var(--line); }
.details table + table { margin-top: -1px; }
tbody th { font-weight: 550; }
tbody th .rule { display: block; font-size: 11px; }
tr:has(button) { position: relative; }
tr:has(button):not(:has([data-chosen='true'])):hover { background: var(--hover); }
tr:has(button) > * { vertical-align: top; }
tr button { display: block; outline: none; overflow-wrap: anywhere; }
tr button::after { content: ''; position: absolute; inset: 0; }
tr button:focus-visible::after { outline: 2px solid var(--accent); outline-offset: -2px; }
[data-column='Time'], [data-column='Took'], [data-column='Scope'], [data-column='Lifetime'] { color: var(--muted); font-variant-numeric: tabular-nums; white-space: nowrap; }
[data-column='Took'] { text-align: right; }
[data-column='Value'], [data-column='Loaded by'] { width: 70%; }
.log th, .log td { padding-right: 18px; }
.log [data-column='Detail'] { width: 100%; color: var(--muted); white-space: pre-wrap; overflow-wrap: anywhere; }
.log tr:has([data-status='failed']) [data-column='Detail'] { color: var(--bad); }

[data-status] { --status: var(--muted); }
[data-status='built'] { --status: var(--good); }
[data-status='loading'] { --status: var(--busy); }
[data-status='failed'] { --status: var(--bad); }
[data-status='given'] { --status: var(--accent); }
.badge { color: var(--status); font-size: 11.5px; font-weight: 500; white-space: nowrap; }
.badge::before, .node .name::before { content: ''; display: inline-block; box-sizing: border-box; width: 7px; height: 7px; margin: 0 5px 1px 0; border: 1px solid var(--status); border-radius: 50%; background: var(--status); }
.badge[data-status='idle']::before, .node[data-status='idle'] .name::before { background: none; }

.service > .canvas { display: flex; flex: 1; min-height: 150px; border-block: 1px solid var(--line); background: var(--raised); }
.service > table + .canvas { border-top: 0; }
.graph { position: relative; flex: none; margin: auto; }
.graph > svg { display: block; overflow: visible; }
marker { fill: var(--stroke); }
.edge { fill: none; stroke: var(--stroke); stroke-width: 1.25; }
.edge[data-lazy='true'] { stroke-dasharray: 4 3; }
.node { position: absolute; padding: 0 9px; border: 1px solid var(--line); border-radius: 7px; background: var(--surface); font-size: 12px; line-height: 1.35; box-shadow: 0 1px 2px #00000014; }
.node > span { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.node .aside { min-width: 100%; max-width: 420px; padding-left: 12px; font-size: 11px; }
.node:first-of-type, .node[aria-disabled='false']:hover { border-color: var(--accent); }
.node[aria-disabled='true'] { cursor: default; }
.node[data-status='failed'] { border-color: var(--bad); }
.legend { padding: 4px 12px; font-size: 11px; }

@media (forced-colors: active) {
  [aria-selected='true'], tr:has([data-chosen='true']) { outline: 1px solid Highlight; outline-offset: -1px; }
}
@media (max-width: 940px) {
  .panes { display: block; overflow: auto; overscroll-behavior: contain; }
  .panes > .page { height: 200px; }
  .details { overflow: visible; border-top: 1px solid var(--line); border-left: 0; }
  .service > .canvas { flex: none; max-height: 50dvh; }
  tr:has(button) > * { padding-block: 7px; }
}
@media (max-width: 600px) {
  .bar .wide { display: none; }
  .brand { margin-right: 0; }
  [role='tab'] { padding: 0 9px; }
  input { max-width: none; }
  :is(.log, .choices) thead, .log [data-column='Time'] { display: none; }
  :is(.log, .choices) tr { display: flex; flex-wrap: wrap; gap: 0 8px; padding: 6px 12px; border-bottom: 1px solid var(--line); }
  :is(.log, .choices) tr > :is(th, td) { padding: 0; border: 0; overflow-wrap: anywhere; }
  .log [data-column='Took'] { margin-left: auto; }
  .choices [data-column='Criteria'] { width: 100%; }
}
`;

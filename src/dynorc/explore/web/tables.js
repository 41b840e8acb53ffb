// Tables that show their first rows, say how many they have, and download whole.
import {
  centralNames,
  communityOf,
  confidenceOf,
  count,
  counted,
  edges,
  labelOf,
  mainLabel,
  nodes,
  terms,
} from "./data.js";
import { button, dot, download, element, link, nodeLink, note, numberLink } from "./elements.js";
import { state } from "./state.js";

// The rule of the command's own files: an apostrophe keeps a spreadsheet from running a name.
const FORMULA = /^'*(\s*(?![-+]\d*\.?\d+([eE][-+]?\d+)?$)[-+=@].|[\t\r])/s;
const MOST_ADDED = 1000; // rows, by one click

function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]|^[#%]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csv(items, columns) {
  const fields = Object.entries(Object.assign({}, ...columns.map((column) => column.file)));
  const lines = Array.from(items, (x) => `${fields.map(([, value]) => csvCell(value(x)))}\n`);
  // Without the byte-order mark, Excel garbles every accent.
  return new Blob([`\ufeff${fields.map(([name]) => name)}\n`, lines.join("")], {
    type: "text/csv",
  });
}

/**
 * A column has a `title`, a `cell` for each item, and the fields that it gives the `file`. It may
 * have the user's `text`, which can be long, and a `term` to explain. Empty columns are left out.
 */
export function table(options) {
  const { id, title, items, columns, most = 10, about = [], marked, file = id } = options;
  const listed = [...items.slice(0, most)];
  const shown = columns.filter(({ cell }) => listed.some((x) => cell?.(x) != null));
  const cell = (column, item) => {
    const made = element("div", {}, column.cell(item) ?? "");
    if (!column.text) return element("td", { className: column.className ?? "" }, made);
    const style = `min-width: ${Math.min(made.textContent.length + 2, 11)}ch`;
    return element("td", { className: "text", title: made.textContent, style }, made);
  };
  const row = (item) =>
    element(
      "tr",
      { ariaCurrent: Boolean(marked?.(item)) },
      ...shown.map((column) => cell(column, item)),
    );
  const more = () =>
    made.replaceWith(table({ ...options, most: most + Math.min(4 * most, MOST_ADDED) }));
  const rows = counted(items.length, "row");
  const made = element(
    "div",
    { id, className: "table" },
    element(
      "div",
      { className: "bar" },
      element("h3", {}, title),
      element(
        "span",
        { className: "rows" },
        items.length > most ? `${count(most)} of ${rows}` : rows,
      ),
      items.length
        ? button("Download CSV", () => download(csv(items, columns), `${file}.csv`))
        : "",
    ),
    note(...about),
    element(
      "table",
      {},
      element(
        "tr",
        {},
        ...shown.map((x) => element("th", { className: x.className ?? "" }, x.title)),
      ),
      ...listed.map(row),
    ),
    items.length > most ? button("Show more", more) : "",
    note(shown.map(({ term }) => terms[term] ?? "").join(" ")),
  );
  return made;
}

const ifLabelled = (column) => (nodes.labelTexts.length ? [column] : []);
const ifScale = (column) => (state.scale ? [column] : []);
const nameOf = (node) => nodes.name[node];
const around = (node) => communityOf(node, state.scale);
const dotted = (node) => element("span", {}, dot(around(node)), nodeLink(node));

export const confidenceColumn = (value) => ({
  title: "confidence",
  term: "confidence",
  file: { confidence: value },
  cell: (item) => value(item)?.toFixed(2),
});

/** `nodeOf` gives the node of an item. */
export const nodeColumns = (nodeOf = (node) => node) => [
  {
    title: "node",
    text: true,
    cell: (x) => nodeLink(nodeOf(x)),
    file: { node: (x) => nameOf(nodeOf(x)) },
  },
  ...ifLabelled({
    title: "label",
    text: true,
    cell: (x) => labelOf(nodeOf(x)),
    file: { label: (x) => labelOf(nodeOf(x)) },
  }),
];

export const whereColumn = (nodeOf = (node) => node) =>
  ifScale({
    title: "community",
    cell: (x) => numberLink(around(nodeOf(x))),
    file: { [state.scale?.column]: (x) => around(nodeOf(x)).number },
  });

export const degreeColumn = {
  title: "neighbours",
  cell: (node) => count(nodes.degree[node]),
  file: { neighbours: (node) => nodes.degree[node] },
};

export const memberColumns = () => [
  ...nodeColumns(),
  degreeColumn,
  confidenceColumn((node) => confidenceOf(node, state.scale)),
];

const centralFields = Array.from({ length: nodes.central }, (_, place) => [
  `central_${place + 1}`,
  (x) => nameOf(x.central.find((node) => x.scale.place[node] === place)),
]);

export const communityColumns = () => [
  {
    title: "",
    cell: numberLink,
    file: { scale: (x) => x.scale.column, community: (x) => x.number },
  },
  { file: { parent: (x) => x.parent?.number ?? -1 } },
  {
    title: "central members",
    term: "central",
    text: true,
    file: Object.fromEntries(centralFields),
    cell: (community) => link({ community }, centralNames(community)),
  },
  ...ifLabelled({
    title: "main label",
    term: "label",
    text: true,
    cell: mainLabel,
    file: { main_label: (x) => x.label },
  }),
  { title: "nodes", cell: (x) => count(x.size), file: { size: (x) => x.size } },
  {
    title: "support",
    className: "spare",
    term: "support",
    cell: (x) => x.support?.toFixed(2),
    file: { support: (x) => x.support },
  },
  {
    title: "split",
    term: "split",
    cell: (x) => (x.scale.strong ? undefined : x.strong ? "strong" : "weak"),
    file: { strong: (x) => (x.strong ? "True" : "False") },
  },
];

const separationOf = (edge) =>
  edge < edges.rank.length ? edges.separation[edge] / 1e6 : undefined;
export const separationColumn = {
  title: edges.score,
  file: { separation: separationOf },
  cell: (x) => separationOf(x)?.toFixed(3),
};

const endColumn = (title, end) => ({
  title,
  text: true,
  cell: (edge) => dotted(edges[end][edge]),
  file: { [end]: (edge) => nameOf(edges[end][edge]) },
});
const sideOf = (end) => (edge) => around(edges[end][edge]).number;

export const edgeColumns = () => [
  {
    title: "rank",
    cell: (edge) => count(edges.rank[edge]),
    file: { rank: (edge) => edges.rank[edge] },
  },
  endColumn("from", "source"),
  endColumn("to", "target"),
  ...ifScale({
    title: "joins",
    className: "spare",
    cell: (edge) => `#${sideOf("source")(edge)}–#${sideOf("target")(edge)}`,
    file: { source_community: sideOf("source"), target_community: sideOf("target") },
  }),
  separationColumn,
];

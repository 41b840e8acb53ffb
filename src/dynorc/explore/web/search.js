// Find nodes by name or label, whatever the case, the accents or the Unicode form.
import { allNodes, count, hubsFirst, nodes } from "./data.js";
import { byId, element, selecting } from "./elements.js";
import { go } from "./state.js";
import { degreeColumn, nodeColumns, table, whereColumn } from "./tables.js";

// Unicode does not split these into a letter and an accent.
const PLAIN = {
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  ħ: "h",
  æ: "ae",
  œ: "oe",
  þ: "th",
  ς: "σ",
  "’": "'",
};
const folded = (text) =>
  text
    .normalize("NFKD")
    .toUpperCase()
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/g, (x) => PLAIN[x] ?? x)
    .replace(/\s+/g, " ")
    .trim();
const NO_MATCH = 5;
let foldedNames, foldedLabels;

/** The best first: the very name, then its equals, names that start so or hold it, then labels. */
function matches(typed) {
  const query = folded(typed);
  foldedNames ??= nodes.name.map(folded);
  foldedLabels ??= nodes.labelTexts.map(folded);
  const byLabel = foldedLabels.map((label) => label.includes(query));
  const grades = allNodes.map((node) => {
    const name = foldedNames[node];
    if (name === query) return nodes.name[node] === typed ? 0 : 1;
    if (name.includes(query)) return name.startsWith(query) ? 2 : 3;
    return byLabel[nodes.label[node]] ? 4 : NO_MATCH;
  });
  const items = allNodes.filter((node) => grades[node] < NO_MATCH);
  items.sort((a, b) => grades[a] - grades[b] || hubsFirst(a, b));
  return { items, exact: grades[items[0]] < 2 };
}

export function closeSearch() {
  byId("search").value = "";
  byId("found").replaceChildren();
}

function search(open) {
  const typed = byId("search").value;
  if (!folded(typed)) return byId("found").replaceChildren();
  const { items, exact } = matches(typed);
  // The node that is meant may have been left out, so another must not open in its place.
  const unsure = !exact && nodes.name.length < nodes.total;
  if (open && items.length && !unsure) {
    closeSearch();
    byId("search").blur();
    return go(selecting(items[0]));
  }
  const warning = `No node on this page has just that name, but it holds only ${count(nodes.name.length)}
    of the ${count(nodes.total)} nodes. All are in communities.csv.`;
  const columns = [...nodeColumns(), ...whereColumn(), degreeColumn];
  byId("found").replaceChildren(
    element("p", { className: "notice" }, unsure ? warning : ""),
    items.length
      ? table({ id: "matches", title: "Matches", items, columns })
      : element("p", {}, unsure ? "" : "No node has that in its name or its label."),
  );
}

export function listenToSearch() {
  byId("search").oninput = () => search(false);
  byId("search").onkeydown = ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing) search(true);
    if (key === "Escape") closeSearch();
  };
  byId("found").onclick = ({ target }) => target.closest("a") && closeSearch();
}

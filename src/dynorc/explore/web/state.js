// The selection lives in the address, so that Back works and a link shows what its sender saw.
import { bottlenecksOf, nodes, scales } from "./data.js";

/** The scale, the open community, the selected node, and the list of bottlenecks that follows. */
export const state = {};

export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const scale =
    scales.find(
      (x) =>
        `${x.communities.length}` === given.get("scale") &&
        (given.get("column") ?? x.column) === x.column,
    ) ?? scales.find((x) => x.lead);
  const node = nodes.name.indexOf(given.get("node"));
  state.scale = scale;
  state.community = scale?.communities[Number.parseInt(given.get("community"))];
  state.node = node < 0 ? undefined : node;
  state.stranger = node < 0 ? given.get("node") : null;
  // Unless the reader chose, the whole network's list leaves out the edges inside communities:
  // those of tiny components, whose separation is always high, would lead it.
  state.choice = given.get("between") ?? undefined;
  state.between = Boolean(scale) && (state.choice ? state.choice === "yes" : !state.community);
  state.bottlenecks = bottlenecksOf(state);
  if (!state.bottlenecks.length && !state.choice) {
    state.between = false;
    state.bottlenecks = bottlenecksOf(state);
  }
}

/** The address of the present selection, with some changes. A community brings its own scale. */
export function address(changes) {
  const { community, node, choice, scale: chosen } = { ...state, ...changes };
  const scale = community?.scale ?? chosen;
  const size = scale?.communities.length;
  const twins = scales.filter((x) => x.communities.length === size).length > 1;
  const parts = {
    scale: size,
    column: twins ? scale.column : undefined,
    community: community?.number,
    node: nodes.name[node],
    between: choice,
  };
  return `#${new URLSearchParams(Object.entries(parts).filter(([, x]) => x !== undefined))}`;
}

export function go(changes) {
  location.hash = address(changes);
}

/** How the list of bottlenecks is filtered, in words. */
export function whichEdges() {
  const { community, between } = state;
  if (community)
    return `edges ${between ? "that leave" : "with an end in"} community #${community.number}`;
  return between ? "edges between two communities" : "edges";
}

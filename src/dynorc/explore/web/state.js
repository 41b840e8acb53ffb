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
  state.between = Boolean(scale) && given.has("between");
  state.bottlenecks = bottlenecksOf(state);
}

/** The address of the present selection, with some changes. A community brings its own scale. */
export function address(changes) {
  const { community, node, between, scale: chosen } = { ...state, ...changes };
  const scale = community?.scale ?? chosen;
  const size = scale?.communities.length;
  const twins = scales.filter((x) => x.communities.length === size).length > 1;
  const parts = {
    scale: size,
    column: twins ? scale.column : undefined,
    community: community?.number,
    node: nodes.name[node],
    between: between ? "yes" : undefined,
  };
  return `#${new URLSearchParams(Object.entries(parts).filter(([, x]) => x !== undefined))}`;
}

export function go(changes) {
  location.hash = address(changes);
}

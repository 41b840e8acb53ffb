// What of the network is drawn. The more the reader zooms in, the more of a large one it is.
import {
  KNOWN_BY,
  allEdges,
  allNodes,
  communityOf,
  confidenceOf,
  count,
  counted,
  edges,
  edgesAt,
  endsOf,
  nodes,
  terms,
} from "./data.js";
import { state, whichEdges } from "./state.js";
import { projection } from "./view.js";

const MOST_NODES = 20_000; // in view; SVG needs no graphics card, but is slow with more
const MOST_EDGES = 45_000;
const NAMED_UP_TO = 150; // nodes in view; among more, communities are named in their place

export const isOpen = (node) =>
  !state.community || communityOf(node, state.scale) === state.community;
export const isDoubtful = (node) => confidenceOf(node, state.scale) < nodes.uncertainBelow;

function spread(items, most) {
  const step = Math.ceil(items.length / most);
  return step > 1 ? items.filter((_, at) => at % step === 0) : items;
}

/** What is in view and what of that is drawn, with each node's pixel. */
export function sceneOf(width, height) {
  const { unit, left, top, zoom } = projection(width, height);
  const x = new Float32Array(nodes.x).map((value) => left + unit * value);
  const y = new Float32Array(nodes.y).map((value) => top + unit * value);
  const sees = (node) => x[node] >= 0 && x[node] <= width && y[node] >= 0 && y[node] <= height;
  const nodesInView = allNodes.filter(sees);
  const edgesInView = allEdges.filter((at) => sees(edges.source[at]) || sees(edges.target[at]));
  const worst = [...state.bottlenecks.slice(0, edges.worst)];
  const links = state.node === undefined ? [] : [...edgesAt(state.node)];
  const dots = new Set([
    ...spread(nodesInView, MOST_NODES),
    ...(state.community ? spread(nodesInView.filter(isOpen), MOST_NODES) : []),
    ...[state.node, ...worst.flatMap(endsOf), ...links.flatMap(endsOf)].filter(sees),
  ]);
  const lines = edgesInView.length > MOST_EDGES ? someEdges(edgesInView, dots) : edgesInView;
  const unzoomed = (width + height) / 42 / allNodes.length ** 0.37;
  const radius = Math.max(1.1, Math.min(7, unzoomed * zoom ** 0.6));
  const few = nodesInView.length <= NAMED_UP_TO;
  const inView = { sees, nodesInView, edgesInView, few };
  return { width, height, x, y, radius, worst, links, dots, lines, ...inView };
}

/** An even sample, and the innermost edge of each dot that would otherwise seem to have none. */
function someEdges(inView, dots) {
  const bare = new Uint8Array(allNodes.length);
  for (const node of dots) bare[node] = 1;
  const step = Math.ceil(inView.length / (MOST_EDGES / 8));
  const innermostFirst = inView.slice().reverse();
  return innermostFirst.filter((edge, at) => {
    const from = edges.source[edge];
    const to = edges.target[edge];
    if (at % step && !bare[from] && !bare[to]) return false;
    bare[from] = bare[to] = 0;
    return true;
  });
}

export function keyOf({ worst, dots, lines, nodesInView, edgesInView, links, few }) {
  const part = (drawn, all, noun) =>
    drawn < all.length ? [`${count(drawn)} of the ${counted(all.length, noun)}`] : [];
  const sampled = [
    ...part(dots.size, nodesInView, "node"),
    ...part(lines.length, edgesInView, "edge"),
  ];
  const among = state.community || state.between ? ` among the ${whichEdges()}` : "";
  const colours = `Colours are communities${few ? "" : `, named by their ${KNOWN_BY}`}.`;
  const sentences = [
    sampled.length && `${sampled.join(" and ")} in view are drawn.`,
    state.community ? "Grey dots are in other communities." : state.scale && colours,
    worst.length &&
      `Black, with its rank: the worst ${counted(worst.length, "bottleneck")}${among}.`,
    links.length && "Pink: the edges of the selected node.",
    [...dots].some((node) => isOpen(node) && isDoubtful(node)) &&
      `Open circles are doubtful members (confidence below ${nodes.uncertainBelow}).`,
    state.scale && nodes.ownLayout && terms.layout,
  ];
  return sentences.filter(Boolean).join(" ");
}

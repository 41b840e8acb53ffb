// The drawing of the network. The more the reader zooms in, the more of a large one it shows.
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
  hubsFirst,
  knownBy,
  labelOf,
  nodes,
  otherEnd,
  terms,
} from "./data.js";
import { whichEdges } from "./details.js";
import { INK, byId, fitted, picture, selecting, shape, textWidth } from "./elements.js";
import { go, state } from "./state.js";
import { projection } from "./view.js";

const MOST_NODES = 20_000; // in view; SVG needs no graphics card, but is slow with more
const MOST_EDGES = 45_000;
const MOST_NAMES = 40;
const MOST_COVERED = 0.14; // of the drawing, by texts
const NAMED_UP_TO = 150; // nodes in view; among more, only a selected node's neighbours are named
const [FADED, NEIGHBOUR, MARKED] = ["#cfd4da", "#e5189a", "#fff3d1"];

const spread = (items, most) => {
  const step = Math.ceil(items.length / most);
  return step > 1 ? items.filter((_, at) => at % step === 0) : items;
};
const isOpen = (node) => !state.community || communityOf(node, state.scale) === state.community;
const isDoubtful = (node) => confidenceOf(node, state.scale) < nodes.uncertainBelow;
const median = (values) => values.sort()[values.length >> 1];

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)).push(item);
  }
  return groups;
}

/** What is in view and what of that is drawn, with each node's pixel. */
function sceneOf(width, height) {
  const { unit, left, top, zoom } = projection(width, height);
  const x = Float32Array.from(nodes.x, (value) => left + unit * value);
  const y = Float32Array.from(nodes.y, (value) => top + unit * value);
  const sees = (node) => x[node] >= 0 && x[node] <= width && y[node] >= 0 && y[node] <= height;
  const nodesInView = allNodes.filter(sees);
  const edgesInView = allEdges.filter(
    (edge) => sees(edges.source[edge]) || sees(edges.target[edge]),
  );
  const worst = [...state.bottlenecks.slice(0, edges.worst)];
  const links = state.node === undefined ? [] : [...edgesAt(state.node)];
  const dots = new Set([
    ...spread(nodesInView, MOST_NODES),
    ...(state.community ? spread(nodesInView.filter(isOpen), MOST_NODES) : []),
    ...[...worst, ...links]
      .flatMap((edge) => [edges.source[edge], edges.target[edge]])
      .filter(sees),
    ...(sees(state.node) ? [state.node] : []),
  ]);
  const lines = edgesInView.length > MOST_EDGES ? someEdges(edgesInView, dots) : edgesInView;
  const radius = Math.max(
    1.1,
    Math.min(7, ((width + height) / 42 / nodes.name.length ** 0.37) * zoom ** 0.6),
  );
  return { width, height, x, y, sees, nodesInView, edgesInView, worst, links, dots, lines, radius };
}

/** An even sample, and the innermost edge of each dot that would otherwise seem to have none. */
function someEdges(inView, dots) {
  const bare = new Uint8Array(allNodes.length);
  for (const node of dots) bare[node] = 1;
  const step = Math.ceil(inView.length / (MOST_EDGES / 8));
  return inView
    .slice()
    .reverse()
    .filter((edge, at) => {
      const [from, to] = [edges.source[edge], edges.target[edge]];
      if (at % step && !bare[from] && !bare[to]) return false;
      bare[from] = bare[to] = 0;
      return true;
    });
}

/** Browsers draw many short paths far faster than a single long one. */
function strokes(some, { x, y }, look) {
  const group = shape("g", { fill: "none", ...look });
  const at = (node) => `${x[node].toFixed(1)} ${y[node].toFixed(1)}`;
  for (let start = 0; start < some.length; start += 100) {
    const steps = Array.from(
      some.slice(start, start + 100),
      (edge) => `M${at(edges.source[edge])}L${at(edges.target[edge])}`,
    );
    group.append(shape("path", { d: steps.join("") }));
  }
  return group;
}

function circles(some, { x, y, radius }, colourOf) {
  return [...grouped(some, colourOf)].map(([fill, members]) => {
    const group = shape("g", { fill, class: "dots" });
    for (const node of members) {
      const doubt = fill !== FADED &&
        isDoubtful(node) && {
          r: (0.85 * radius).toFixed(1),
          fill: "white",
          stroke: fill,
          "stroke-width": (0.4 * radius).toFixed(1),
        };
      group.append(
        shape("circle", {
          cx: x[node].toFixed(1),
          cy: y[node].toFixed(1),
          r: radius.toFixed(1),
          ...doubt,
        }),
      );
    }
    return group;
  });
}

/** Texts in order of importance. Each takes the first of its places that is free, if there is one. */
function tags(scene) {
  const { width, height, x, y, sees, radius, nodesInView } = scene;
  const [group, taken] = [shape("g", { class: "tags", "font-size": 11 }), []];
  let spare = MOST_COVERED * width * height;
  function tag(words, places, { fill = "white", ink = INK, room = 130 } = {}) {
    const text = fitted(words, 11, Math.min(room, width - 10));
    const wide = textWidth(text, 11) + 6;
    const boxes = places
      .filter(([u, v]) => u >= 0 && u <= width && v >= 8 && v <= height - 8)
      .map(([u, v]) => ({
        x: Math.max(0, Math.min(width - wide, u - wide / 2)),
        y: v - 7.5,
        width: wide,
        height: 15,
      }));
    const box = boxes.find((a) =>
      taken.every((b) => a.x > b.x + b.width || b.x > a.x + a.width || Math.abs(a.y - b.y) > 15),
    );
    if (!box || spare < 0) return;
    spare -= box.width * box.height;
    taken.push(box);
    group.append(
      shape("rect", { ...box, rx: 3, fill, "fill-opacity": fill === "white" ? 0.8 : 1 }),
      shape("text", { x: box.x + 3, y: box.y + 11.5, fill: ink }, text),
    );
  }
  const name = (node, look, gap = radius + 9) =>
    tag(
      nodes.name[node],
      [
        [x[node], y[node] - gap],
        [x[node], y[node] + gap],
      ],
      look,
    );

  if (sees(state.node)) name(state.node, { fill: MARKED, room: 260 }, radius + 15);
  const few = nodesInView.length <= NAMED_UP_TO;
  if (state.scale && !state.community && !few) {
    const parts = [...grouped(nodesInView, (node) => communityOf(node, state.scale))];
    for (const [community, members] of parts
      .sort((a, b) => b[1].length - a[1].length)
      .slice(0, 15)) {
      if (members.length < nodesInView.length / 100) break;
      const [u, v] = [x, y].map((axis) => median(Float32Array.from(members, (node) => axis[node])));
      tag(`#${community.number} ${knownBy(community)}`, [
        [u, v],
        [u, v + 16],
        [u, v - 16],
      ]);
    }
  }
  for (const edge of scene.worst) {
    const [from, to] = [edges.source[edge], edges.target[edge]];
    const places = [0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9].map((t) =>
      [x, y].map((axis) => t * axis[from] + (1 - t) * axis[to]),
    );
    tag(count(edges.rank[edge]), places, { fill: "black", ink: "white" });
  }
  const neighbours = scene.links.map((edge) => otherEnd(edge, state.node)).filter(sees);
  const others = few
    ? [...nodesInView]
    : state.community && !neighbours.length
      ? state.community.central
      : [];
  const named = new Set([...neighbours.sort(hubsFirst), ...others.filter(sees).sort(hubsFirst)]);
  named.delete(state.node);
  for (const node of [...named].slice(0, few ? MOST_NAMES : MOST_NAMES / 3)) name(node);
  return group;
}

function keyOf({ worst, dots, lines, nodesInView, edgesInView, links }) {
  const sampled = [
    [dots.size, nodesInView, "node"],
    [lines.length, edgesInView, "edge"],
  ]
    .filter(([drawn, all]) => drawn < all.length)
    .map(([drawn, all, noun]) => `${count(drawn)} of the ${counted(all.length, noun)}`);
  const filtered = state.community || state.between ? ` among the ${whichEdges()}` : "";
  return [
    state.scale &&
      (state.community
        ? "Grey dots are in other communities."
        : `Colours are communities, named by their ${KNOWN_BY}.`),
    worst.length &&
      `Black, with its rank: the worst ${counted(worst.length, "bottleneck")}${filtered}.`,
    links.length && "Pink: the edges of the selected node.",
    [...dots].some((node) => isOpen(node) && isDoubtful(node)) &&
      `Open circles are doubtful members (confidence below ${nodes.uncertainBelow}).`,
    sampled.length && `${sampled.join(" and ")} in view are drawn.`,
    state.scale && nodes.ownLayout && terms.layout,
  ]
    .filter(Boolean)
    .join(" ");
}

export function networkPicture(width, height) {
  const scene = sceneOf(width, height);
  const { x, y, dots, lines, radius } = scene;
  const opacity =
    Math.max(0.1, Math.min(0.6, 16 / Math.sqrt(lines.length))) * (state.community ? 0.6 : 1);
  const ring = { cx: x[state.node], cy: y[state.node], r: radius + 4, "stroke-width": 2.5 };
  const svg = picture(
    width,
    height,
    strokes(lines, scene, {
      stroke: "#7d8791",
      "stroke-opacity": opacity,
      "stroke-width": lines.length < 3000 ? 1 : 0.5,
    }),
    ...circles(
      [...dots].filter((node) => !isOpen(node)),
      scene,
      () => FADED,
    ),
    strokes(scene.links, scene, { stroke: NEIGHBOUR, "stroke-opacity": 0.7, class: "links" }),
    ...circles(
      [...dots].filter(isOpen),
      scene,
      (node) => communityOf(node, state.scale)?.colour ?? "#58626d",
    ),
    strokes(scene.worst, scene, {
      stroke: "black",
      "stroke-width": 1.8,
      "stroke-linecap": "round",
      class: "worst",
    }),
    state.node === undefined
      ? ""
      : shape("circle", { ...ring, fill: "none", stroke: "black", class: "selected" }),
    tags(scene),
  );
  return { svg, scene, key: keyOf(scene) };
}

let onScreen;

export function drawNetwork() {
  const frame = byId("network");
  const { svg, scene, key } = networkPicture(frame.clientWidth, frame.clientHeight);
  onScreen = scene;
  byId("drawing").replaceChildren(svg);
  byId("key").textContent = key;
  byId("tip").hidden = true;
}

/** Describe the nearest dot on a hover, and select it on a click. */
export function pointAt([u, v], action) {
  let [nearest, reach] = [undefined, action === "click" ? 20 : 12];
  for (const node of onScreen.dots) {
    const distance = Math.hypot(onScreen.x[node] - u, onScreen.y[node] - v);
    if (distance < reach) [nearest, reach] = [node, distance];
  }
  const tip = byId("tip");
  tip.hidden = nearest === undefined;
  byId("network").style.cursor = tip.hidden ? "grab" : "pointer";
  if (tip.hidden) return;
  if (action === "click") return go(selecting(nearest));
  const community = communityOf(nearest, state.scale);
  const confidence = confidenceOf(nearest, state.scale);
  tip.textContent = [
    nodes.name[nearest],
    labelOf(nearest) && `label ${labelOf(nearest)}`,
    community && `in #${community.number} ${knownBy(community)}`,
    confidence !== undefined && `confidence ${confidence.toFixed(2)}`,
  ]
    .filter(Boolean)
    .join("\n");
  const side = (at, size, near, far) =>
    at < size / 2 ? `${near}: ${at + 12}px` : `${far}: ${size - at + 12}px`;
  tip.style = `${side(u, onScreen.width, "left", "right")}; ${side(v, onScreen.height, "top", "bottom")}`;
}

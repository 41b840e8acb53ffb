// The drawing of the network, and pointing at its nodes.
import { communityOf, confidenceOf, edges, grouped, knownBy, labelOf, nodes } from "./data.js";
import { byId, picture, selecting, shape } from "./elements.js";
import { isDoubtful, isOpen, keyOf, sceneOf } from "./scene.js";
import { go, state } from "./state.js";
import { tags } from "./tags.js";

const [FADED, PINK] = ["#cfd4da", "#e5189a"];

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
  const r = radius.toFixed(1);
  return [...grouped(some, colourOf)].map(([fill, members]) => {
    const group = shape("g", { fill, class: "dots" });
    const open = { r: 0.85 * r, fill: "white", stroke: fill, "stroke-width": 0.4 * r };
    for (const node of members) {
      const look = fill !== FADED && isDoubtful(node) ? open : { r };
      group.append(shape("circle", { cx: x[node].toFixed(1), cy: y[node].toFixed(1), ...look }));
    }
    return group;
  });
}

export function networkPicture(scene) {
  const { width, height, x, y, dots, lines, radius } = scene;
  const { scale, community, node } = state;
  const opacity = Math.max(0.1, Math.min(0.6, 16 / lines.length ** 0.5)) * (community ? 0.6 : 1);
  const thin = { "stroke-opacity": opacity, "stroke-width": lines.length < 3000 ? 1 : 0.5 };
  const thick = { stroke: "black", "stroke-width": 1.8, "stroke-linecap": "round" };
  const parts = grouped(dots, isOpen);
  const colourOf = (one) => communityOf(one, scale)?.colour ?? "#58626d";
  const ring = { cx: x[node], cy: y[node], r: radius + 4, fill: "none", class: "selected" };
  const layers = [
    strokes(lines, scene, { stroke: "#888888", ...thin }),
    ...circles(parts.get(false) ?? [], scene, () => FADED),
    strokes(scene.links, scene, { stroke: PINK, "stroke-opacity": 0.7 }),
    ...circles(parts.get(true) ?? [], scene, colourOf),
    strokes(scene.worst, scene, { ...thick, class: "worst" }),
    node === undefined ? "" : shape("circle", { ...ring, ...thick }),
  ];
  return picture(width, height, ...layers, tags(scene));
}

let onScreen;

export function drawNetwork() {
  onScreen = sceneOf(byId("network").clientWidth, byId("network").clientHeight);
  byId("drawing").replaceChildren(networkPicture(onScreen));
  byId("key").textContent = keyOf(onScreen);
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

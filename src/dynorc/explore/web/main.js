// Draws the page for the selection in the address, and again whenever that changes.
import { communityOf, scales, terms } from "./data.js";
import { drawDetails } from "./details.js";
import { button, byId, element, link } from "./elements.js";
import { offerFigures } from "./figures.js";
import { drawNetwork, pointAt } from "./network.js";
import { closeSearch, listenToSearch } from "./search.js";
import { readAddress, state } from "./state.js";
import { drawTree } from "./tree.js";
import { followSelection, listenToGestures } from "./view.js";

function drawScales() {
  const { scale, community, node } = state;
  byId("scales").replaceChildren(
    ...scales.map((other) => {
      const changes = {
        scale: other,
        community: node === undefined ? undefined : communityOf(node, other),
      };
      const made = link(changes, other.name, element("small", {}, other.standing));
      return Object.assign(made, { ariaCurrent: other === scale });
    }),
  );
  const whole = scale ? `${scale.name}, ${scale.standing}` : "The network";
  byId("heading").textContent = community ? `#${community.number} of ${whole}` : whole;
}

/** Bring what has changed into sight, in the panel on a laptop and in the window on a phone. */
function reveal(before) {
  const panel = byId("details");
  const newNode = state.node !== undefined && state.node !== before.node;
  if (!newNode && state.community === before.community && state.node === before.node) return;
  const part = !newNode && state.node !== undefined && state.community ? byId("community") : panel;
  const top = (one) => one.getBoundingClientRect().top;
  if (getComputedStyle(panel).overflowY === "auto") {
    panel.scrollTop = part === panel ? 0 : panel.scrollTop + top(part) - top(panel);
  } else if (newNode) byId("map").scrollIntoView();
  else if (top(byId("scales")) < 0) part.scrollIntoView(); // a reader who tries the scales stays
}

function show() {
  const before = { ...state };
  const focused = document.activeElement?.id;
  readAddress();
  if (!before.bottlenecks || state.node !== before.node || state.community !== before.community) {
    followSelection();
  }
  closeSearch();
  drawScales();
  drawDetails();
  drawNetwork();
  if (scales.length) drawTree();
  if (before.bottlenecks) reveal(before);
  if (focused === "between") byId(focused).focus();
}

byId("unscripted").remove();
for (const part of document.querySelectorAll("#controls, main")) part.hidden = false;
const toAbout = button("More on this result ↓", () => byId("about").scrollIntoView());
byId("meaning").append(scales.length ? `${terms.scale} ${terms.strong} ` : "", toAbout);
document.querySelector("main").dataset.scales = scales.length;
if (scales.length === 1) byId("tree-heading").textContent = "Their sizes";
if (!scales.length) byId("nesting").remove();
offerFigures();
listenToSearch();
listenToGestures(drawNetwork, pointAt);
addEventListener("hashchange", show);
show();
for (const [id, draw] of Object.entries({ network: drawNetwork, tree: drawTree })) {
  const frame = byId(id);
  const stale = () => {
    const svg = frame.querySelector("svg");
    return (
      svg.width.baseVal.value !== frame.clientWidth ||
      svg.height.baseVal.value !== frame.clientHeight
    );
  };
  if (frame)
    new ResizeObserver(() => requestAnimationFrame(() => stale() && draw())).observe(frame);
}

// The user's text reaches the page only through these functions, which append it as text.
import { communityOf, fullName, knownBy, nodes } from "./data.js";
import { address, go, state } from "./state.js";

export const byId = (id) => document.getElementById(id);
export const FONT = "Helvetica, Arial, sans-serif";
export const INK = "#1d2329";

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) made.setAttribute(name, attributes[name]);
  made.append(...children);
  return made;
}

export const picture = (width, height, ...children) =>
  shape(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT, fill: INK },
    ...children,
  );
export const note = (...words) => element("p", { className: "note" }, ...words);
export const button = (words, onclick) => element("button", { onclick }, words);

export function link(changes, ...words) {
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault(); // in a notebook's frame, the link itself would lead to the notebook
    go(changes);
  };
  return element("a", { href: address(changes), onclick }, ...words);
}

export const dot = (community) =>
  community ? element("span", { className: "dot", style: `background: ${community.colour}` }) : "";
export const selecting = (node) => ({ node, community: communityOf(node, state.scale) });
export const nodeLink = (node) => link(selecting(node), nodes.name[node]);
export const numberLink = (community) =>
  Object.assign(link({ community }, dot(community), `#${community.number}`), {
    title: fullName(community),
  });
export const communityLink = (community) =>
  link({ community }, dot(community), `#${community.number} ${knownBy(community)}`);

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, size) {
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** On one line of at most this width, and without the characters that an SVG file may not hold. */
export function fitted(text, size, room) {
  const letters = [...text.slice(0, 300).replace(/[\s\p{Cc}\p{Cs}\ufffe\uffff]+/gu, " ")];
  if (textWidth(letters.join(""), size) <= room) return letters.join("");
  while (letters.length && textWidth(`${letters.join("")}…`, size) > room) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}

/** In lines that break between words. The last is cut short if there are too many. */
export function wrapped(text, size, room, most = Infinity) {
  const lines = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && (lines.length >= most || textWidth(longer, size) <= room)) {
      lines[lines.length - 1] = longer;
    } else lines.push(word);
  }
  return lines.map((line) => fitted(line, size, room));
}

export function download(blob, what) {
  const href = URL.createObjectURL(blob);
  element("a", {
    href,
    download: `${nodes.title.slice(0, 60)} ${what}`.replace(/\s+/g, "_"),
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// What content.py wrote. A node is its position in the arrays of `nodes`, and an edge in `edges`.

async function inflated(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

async function unpacked(value) {
  if (value?.packedTexts) return (await inflated(value.packedTexts)).json();
  if (value?.packedNumbers) {
    const bytes = new Uint8Array(await (await inflated(value.packedNumbers)).arrayBuffer());
    const n = bytes.length / 4;
    const numbers = new Int32Array(n);
    for (let at = 0, sum = 0; at < n; at++) {
      const step =
        bytes[at] | (bytes[at + n] << 8) | (bytes[at + 2 * n] << 16) | (bytes[at + 3 * n] << 24);
      numbers[at] = sum += (step >>> 1) ^ -(step & 1);
    }
    return numbers;
  }
  if (value instanceof Object) for (const key in value) value[key] = await unpacked(value[key]);
  return value;
}

export const [nodes, edges] = await unpacked(
  JSON.parse(document.getElementById("data").textContent),
);
export const { scales, terms } = nodes;
export const range = (length) => new Int32Array(length).map((_, at) => at);
export const allNodes = range(nodes.name.length);
export const allEdges = range(edges.source.length);
/** The edges whose rank is known, worst first. Only on a huge network are they not all. */
export const rankedEdges = allEdges.subarray(0, edges.rank.length);

const measured = (thousandths) => (thousandths < 0 ? undefined : thousandths / 1000);
export const labelOf = (node) => nodes.labelTexts[nodes.label[node]];
export const communityOf = (node, scale) => scale?.communities[scale.membership[node]];
export const confidenceOf = (node, scale) => scale && measured(scale.confidence[node]);

scales.forEach((scale, level) => {
  const columns = scale.communities;
  scale.level = level;
  scale.communities = Array.from(columns.size, (size, number) => ({
    scale,
    number,
    size,
    central: [],
    children: [],
    start: columns.start[number],
    label: nodes.labelTexts[columns.label[number]],
    share: columns.share[number],
    strong: Boolean(columns.strong[number]),
    support: measured(columns.support[number]),
    colour: `#${columns.colour[number].toString(16).padStart(6, "0")}`,
    parent: scales[level - 1]?.communities[columns.parent[number]],
  }));
  for (const community of scale.communities) community.parent?.children.push(community);
  for (const node of allNodes) {
    if (scale.place[node] < nodes.central) communityOf(node, scale).central.push(node);
  }
  for (const { central } of scale.communities) central.sort(centralFirst(scale));
});

function centralFirst({ place }) {
  return (a, b) => place[a] - place[b];
}

export const membersOf = ({ scale, number }) =>
  allNodes.filter((node) => scale.membership[node] === number).sort(centralFirst(scale));
export const hubsFirst = (a, b) => nodes.degree[b] - nodes.degree[a] || a - b;
export const edgesAt = (node) =>
  allEdges.filter((edge) => edges.source[edge] === node || edges.target[edge] === node);
export const endsOf = (edge) => [edges.source[edge], edges.target[edge]];
export const otherEnd = (edge, node) => edges.source[edge] + edges.target[edge] - node;

export function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)).push(item);
  }
  return groups;
}

/** The rows of bottlenecks.csv with an end in the community, and if asked, between two. */
export function bottlenecksOf({ scale, community, between }) {
  if (!community && !between) return rankedEdges;
  return rankedEdges.filter((edge) => {
    const from = scale.membership[edges.source[edge]];
    const to = scale.membership[edges.target[edge]];
    if (between && from === to) return false;
    return !community || from === community.number || to === community.number;
  });
}

export const count = (number) => number.toLocaleString("en");
export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
export const centralNames = ({ central }) => central.map((node) => nodes.name[node]).join("; ");
export const mainLabel = ({ label, share }) =>
  label ? `“${label}”${share < 100 ? ` ${share}%` : ""}` : undefined;
/** What a community is known by, where there is room for only one thing. */
export function knownBy({ label, share, central }) {
  if (label && share >= nodes.namingShare) return `“${label}”`;
  const name = nodes.name[central[0]] ?? "";
  return /\p{L}|^$/u.test(name) ? name : `node ${name}`;
}
export const KNOWN_BY = `${nodes.labelTexts.length ? "“main label” or " : ""}most central member`;
export const fullName = (community) =>
  [
    `#${community.number}`,
    mainLabel(community),
    community.central.length && `around ${centralNames(community)}`,
  ]
    .filter(Boolean)
    .join(", ");

// Draws what content.py wrote. The user's text reaches the page only through `element`, which
// appends it as text, and `escaped`, since Plotly reads tags in its labels.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const MOST_DRAWN = 6000; // nodes; SVG needs no graphics card, but is slow with more
const UNCERTAIN = data.uncertainBelow;
const SHADES = ["#e3e6ea", "#ccd1d7", "#adb4bc", "#89929c", "#626c77"]; // of rising cost

const records = (table) => Object.values(table)[0].map((_, at) =>
  Object.fromEntries([["at", at], ...Object.entries(table).map(([key, x]) => [key, x[at]])]));
const nodes = records(data.nodes);
const edges = records(data.edges).map((x) => ({ ...x, ends: x.ends.map((at) => nodes[at]) }));
const scales = data.scales;
scales.forEach((scale, level) => {
  scale.communities = records(scale.communities).map((x) =>
    ({ ...x, scale, level, parent: scales[level - 1]?.numbered.get(x.parent) }));
  scale.numbered = new Map(scale.communities.map((x) => [x.number, x]));
});
const state = { scale: scales[data.firstScale], time: data.firstTime };

const communityOf = (node) => state.scale?.numbered.get(state.scale.membership[node.at]);
const confidence = (node) => state.scale?.confidence[node.at];
const isShown = (node) => !state.community || communityOf(node) === state.community;
const cost = (edge) => edge.cost[state.time];
const count = (number) => number.toLocaleString("en");
const share = (value) => value?.toFixed(2) ?? "not measured";
const nameOf = ({ number, label }) => (label ? `${number} “${label}”` : `${number}`);
const sizeOf = ({ size, support }) => `${count(size)} nodes, support ${share(support)}`;
const escaped = (text) => text.replace(/[&<>]/g, (x) => `&#${x.charCodeAt(0)};`);
const lines = (...texts) => texts.map(escaped).join("<br>");
const describe = (node) => [
  `degree ${count(node.degree)}`,
  node.label && `label ${node.label}`,
  state.scale && `community ${communityOf(node).number}, confidence ${share(confidence(node))}`,
].filter(Boolean);

/** Change the state and draw again. A new scale starts at the time that suits it. */
function show(changes) {
  const scale = changes.community?.scale ?? changes.scale ?? state.scale;
  if (scale !== state.scale) state.time = scale.time;
  Object.assign(state, changes, { scale });
  if (state.node) state.community = communityOf(state.node);
  const ranked = [...edges].sort((a, b) => cost(b) - cost(a));
  state.between = ranked.filter(({ ends }) => communityOf(ends[0]) !== communityOf(ends[1]));
  const overall = state.between.length ? state.between : ranked;
  state.topCost = cost(overall[0]) || 1;
  state.bottlenecks = state.community ? state.between.filter((x) => x.ends.some(isShown)) : overall;
  state.worst = state.bottlenecks.slice(0, state.community ? 5 : data.worst);
  byId("search").value = "";
  drawWords();
  drawNetwork();
  if (scale) drawTree();
  drawDetails();
}

const select = (changes) => show({ node: undefined, community: undefined, ...changes });

function drawWords() {
  const { scale, community, worst } = state;
  scales.forEach((x) => x.button.setAttribute("aria-pressed", x === scale));
  byId("time").value = state.time;
  document.querySelector("output").value = data.times[state.time];
  byId("heading").textContent = scale ? `${scale.title}: ${scale.count}, ${scale.verdict}` : "";
  const weak = "This scale is weak. Treat it as a hint to check, and not as a finding.";
  const none = `No communities were found: ${data.reason}. Any network has some worst edges.`;
  byId("warning").textContent = !scale ? none : scale.strong ? "" : weak;
  byId("key").textContent = [
    `Darker edges cost more, and the ${worst.length} black ones are the worst bottlenecks` +
      (community ? " of this community." : state.between[0] ? " between communities." : "."),
    confidence(nodes[0]) == null ? "" : `Open circles have a confidence below ${UNCERTAIN}.`,
    nodes.length > MOST_DRAWN ? `Up to ${count(MOST_DRAWN)} nodes are drawn.` : "",
  ].join(" ");
}

function edgeTrace(some, color, width) {
  const along = (axis) => some.flatMap(({ ends }) => [...ends.map((x) => x.point[axis]), null]);
  return { x: along(0), y: along(1), mode: "lines", line: { color, width }, hoverinfo: "skip" };
}

function nodeTrace(all, size, colourOf) {
  const some = all.filter((_, at) => at % Math.ceil(all.length / MOST_DRAWN) === 0);
  const [x, y] = [0, 1].map((axis) => some.map((node) => node.point[axis]));
  const face = (node) => ((confidence(node) ?? 1) < UNCERTAIN ? "white" : colourOf(node));
  const line = { color: some.map(colourOf), width: size / 6 };
  const marker = { size, color: some.map(face), line };
  const hovertext = some.map((node) => lines(node.name, ...describe(node)));
  const customdata = some.map((node) => node.at);
  return { x, y, mode: "markers", marker, hovertext, hoverinfo: "text", customdata };
}

function drawNetwork() {
  const { scale, community, node } = state;
  const size = Math.max(3.5, Math.min(13, 42 / nodes.length ** 0.28));
  const width = Math.max(0.5, Math.min(1.5, 35 / Math.sqrt(edges.length)));
  const shade = (edge) => SHADES[Math.round(4 * Math.min(cost(edge) / state.topCost, 1) ** 2)];
  const traces = [
    ...SHADES.map((colour) => edgeTrace(edges.filter((x) => shade(x) === colour), colour, width)),
    nodeTrace(nodes.filter((x) => !isShown(x)), 0.7 * size, () => "#b4bcc4"),
    edgeTrace(edges.filter(({ ends }) => ends.includes(node)), "#2f7ed8", 1.2),
    nodeTrace(nodes.filter(isShown), size, (x) => communityOf(x)?.colour ?? "#58626d"),
    { ...edgeTrace(state.worst, "black", 2.2), mode: "lines+markers", marker: { size: 4 } },
  ];
  const tag = ([x, y], text, look) =>
    ({ x, y, text: lines(text), showarrow: false, bgcolor: "#ffffffc0", ...look });
  const annotations = nodes.length <= 40
    ? nodes.filter((x) => x !== node).map((x) => tag(x.point, x.name, { yshift: 16 }))
    : (community || !scale ? [] : scale.centres).map((point, number) => tag(point, `${number}`));
  if (node) annotations.push(tag(node.point, node.name, { showarrow: true, bgcolor: "#fff3d1" }));
  const axes = { xaxis: { visible: false }, yaxis: { visible: false, scaleanchor: "x" } };
  plot("network", traces, { ...axes, annotations, uirevision: "kept" });
}

/** The scales side by side. The view closes in on an open community, if that is small. */
function drawTree() {
  const { community } = state;
  const whole = { start: 0, size: data.total };
  const fits = (x) => x?.size < 10 * community?.size;
  const { start, size } = [whole, community?.parent, community].find(fits) ?? whole;
  const pixels = (x) => (x.size / size) * byId("tree").clientHeight;
  const bars = scales.flatMap((scale) => scale.communities)
    .filter((x) => x.start < start + size && x.start + x.size > start && pixels(x) > 0.2);
  const each = (value) => bars.map(value);
  const line = {
    color: each((x) => (x === community ? "black" : "white")),
    width: each((x) => (x === community ? 3 : Math.min(1, pixels(x) / 6))),
  };
  const text = (x) => pixels(x) > 32
    ? lines(nameOf(x).replace(/(.{13}).{2,}/u, "$1…"), `(${count(x.size)})`)
    : pixels(x) > 14 ? `${x.number} (${count(x.size)})` : "";
  const trace = {
    type: "bar", width: 0.96, marker: { color: each((x) => x.colour), line },
    x: each((x) => x.level), base: each((x) => x.start), y: each((x) => x.size),
    text: each(text), textposition: "inside", insidetextanchor: "middle", textangle: 0,
    hovertext: each((x) => lines(`Community ${nameOf(x)}`, sizeOf(x))),
    hoverinfo: "text", customdata: each((x) => x.number),
  };
  const ticktext = scales.map((x) => (x === state.scale ? `<b>${x.title}</b>` : x.title));
  const ticks = { side: "top", tickvals: [...scales.keys()], ticktext, automargin: true };
  plot("tree", [trace], {
    xaxis: { ...ticks, range: [-0.5, scales.length - 0.5], fixedrange: true },
    yaxis: { visible: false, range: [start + 1.01 * size, start - 0.01 * size] },
  });
}

function plot(id, traces, layout) {
  const shared = {
    margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, dragmode: "pan",
    font: { family: "system-ui, sans-serif", size: 11 }, hoverlabel: { bgcolor: "white" },
  };
  const modeBarButtons = [["toImage", "zoomIn2d", "zoomOut2d", "autoScale2d"]];
  const displayModeBar = id === "network" && "hover";
  const config = { scrollZoom: true, displaylogo: false, displayModeBar, modeBarButtons };
  Plotly.react(id, traces, { ...shared, ...layout }, config);
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const link = (changes, ...words) => element("button", { onclick: () => select(changes) }, ...words);
const dot = (x) => (x ? element("span", { style: `color: ${x.colour}` }, "●\u00a0") : "");
const nodeLink = (node) => link({ node }, dot(communityOf(node)), node.name);
const communityLink = (community) => link({ community }, dot(community), nameOf(community));
const NODE_COLUMNS = {
  node: nodeLink,
  label: (x) => x.label,
  degree: (x) => count(x.degree),
  confidence: (x) => confidence(x)?.toFixed(2),
};
const COMMUNITY_COLUMNS = {
  community: communityLink,
  nodes: (x) => count(x.size),
  support: (x) => x.support?.toFixed(2),
};
const EDGE_COLUMNS = {
  from: ({ ends }) => nodeLink(ends[0]),
  to: ({ ends }) => nodeLink(ends[1]),
  communities: ({ ends }) => state.scale && ends.map((x) => communityOf(x).number).join(" – "),
  [data.estimate ? "cost (estimate)" : "cost"]: (x) => cost(x).toPrecision(3),
};

/** One row for each item. Columns that are empty throughout are left out, as is an empty table. */
function table(title, items, columns, most) {
  const listed = items.slice(0, most);
  const kept = Object.entries(columns).filter(([, cell]) => listed.some((x) => cell(x) != null));
  const row = (tag, cells) => element("tr", {}, ...cells.map((x) => element(tag, {}, x ?? "")));
  const onclick = () => made.replaceWith(table(title, items, columns, 10 * most));
  const made = element("div", { id: title.toLowerCase(), hidden: !items.length },
    element("table", {}, element("caption", {}, title, data.sampled ? " in the sample" : ""),
      row("th", kept.map(([name]) => name)),
      ...listed.map((item) => row("td", kept.map(([, cell]) => cell(item))))),
    element("button", { onclick, hidden: items.length <= most }, "▾ Show more"));
  return made;
}

function drawDetails() {
  const { scale, community, node } = state;
  const entry = (title, ...words) => [element("h2", {}, title), element("p", {}, ...words)];
  const parts = node || community ? [link({}, "← The whole network")] : [];
  if (node) parts.push(...entry(node.name, describe(node).join(", ")));
  const bottlenecks = table("Bottlenecks", state.bottlenecks, EDGE_COLUMNS, state.worst.length);
  if (community) {
    const above = community.parent ? [", a child of ", communityLink(community.parent)] : [];
    const children = scales[community.level + 1]?.communities.filter((x) => x.parent === community);
    const members = nodes.filter(isShown).sort((a, b) => b.degree - a.degree);
    parts.push(...entry(`Community ${nameOf(community)}`, sizeOf(community), ...above),
      table("Children", children ?? [], COMMUNITY_COLUMNS, 10), bottlenecks,
      table("Members", members, NODE_COLUMNS, 100));
  } else {
    parts.push(table("Communities", scale?.communities ?? [], COMMUNITY_COLUMNS, 12), bottlenecks);
  }
  byId("details").replaceChildren(...parts);
  byId("details").scrollTop = 0;
}

/** List the nodes whose names hold the query. The shortest, and so an exact match, comes first. */
function search() {
  const query = byId("search").value.trim().toLowerCase();
  if (!query) return drawDetails();
  const found = nodes.filter((x) => x.name.toLowerCase().includes(query));
  found.sort((a, b) => a.name.length - b.name.length);
  const none = `No node${data.sampled ? " in the sample" : ""} has that in its name.`;
  byId("details").replaceChildren(found.length ? table("Matches", found, NODE_COLUMNS, 100) : none);
}

const sample = ` This page holds a sample of ${count(nodes.length)} nodes and ${count(edges.length)}
  edges, with the worst bottlenecks among them. Sizes and support are those of the whole network.`;
byId("notes").textContent = data.notes.join(" ") + (data.sampled ? sample : "");
for (const scale of scales) {
  const words = `${scale.title}, ${scale.strong ? "strong" : "weak"}\n${scale.count}`;
  scale.button = element("button", { onclick: () => show({ scale, community: undefined }) }, words);
  byId("time").parentElement.before(scale.button);
}
byId("time").max = data.times.length - 1;
byId("time").oninput = ({ target }) => show({ time: target.valueAsNumber });
byId("search").oninput = search;
byId("search").onkeydown = ({ key }) =>
  key === "Enter" && byId("matches")?.querySelector("button").click();
if (!scales.length) byId("nesting").remove();
show({});
byId("network").on("plotly_click", ({ points: [x] }) => select({ node: nodes[x.customdata] }));
byId("tree")?.on("plotly_click", ({ points: [{ x, customdata }] }) => {
  const community = scales[x].numbered.get(customdata);
  select(community === state.community ? {} : { community });
});
// The warning comes and goes, which changes the room for the plots as the window's size does.
const resizing = new ResizeObserver((all) => all.forEach((x) => Plotly.Plots.resize(x.target)));
document.querySelectorAll("#network, #tree").forEach((plotted) => resizing.observe(plotted));

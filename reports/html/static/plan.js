// Links between the drawings and the findings.

const MOST_CHOSEN = 60;
const panel = $("#chosen");
const picks = $$(".pick");
const idOf = (pick) => decodeURIComponent(pick.dataset.id);
const drawn = new Set(picks.map((pick) => idOf(pick)));
const tracks = $$("[data-track]").map((element) => {
  const [id, y, knots] = JSON.parse(element.dataset.track);
  return { id, y, knots, layer: $(".measured", element.ownerSVGElement) };
});
// Where the keyboard goes back to when the panel closes.
let opener;

// Knots are pairs of a position and its x, by rising position.
function xAt(knots, at) {
  const after = knots.findIndex(([position]) => position >= at);
  if (after === 0) return knots[0][1];
  const [[low, left], [high, right]] = [knots[after - 1], knots[after]];
  return left + ((right - left) * (at - low)) / (high - low);
}

function highlight(ids, runs = []) {
  for (const layer of $$(".measured")) layer.replaceChildren();
  for (const pick of picks) pick.classList.toggle("chosen", ids.includes(idOf(pick)));
  for (const link of $$("[data-link]")) {
    link.classList.toggle("chosen", runs.some(([id]) => JSON.parse(link.dataset.link).includes(id)));
  }
  for (const [id, ...ends] of runs) {
    for (const { y, knots, layer } of tracks.filter((track) => track.id === id)) {
      const low = Math.max(Math.min(...ends), knots[0][0]);
      const high = Math.min(Math.max(...ends), knots.at(-1)[0]);
      if (low > high) continue;
      const path = document.createElementNS(layer.namespaceURI, "path");
      path.setAttribute("d", `M${xAt(knots, low)},${y}H${xAt(knots, high)}`);
      layer.append(path);
    }
  }
}

// Scrolls to the highlight, unless all of it can be seen. The list stands beside the page, or below it if that is narrow.
function reveal() {
  const marks = [".measured path", ".plan .chosen", ".pick.chosen"].map((each) => $$(each)).find((found) => found.length) ?? [];
  for (const mark of marks) mark.closest("details")?.setAttribute("open", "");
  const list = panel.getBoundingClientRect();
  const [top, bottom] = [$("nav").getBoundingClientRect().bottom, list.top > 0 ? list.top : innerHeight];
  const boxes = marks.map((mark) => mark.getBoundingClientRect());
  if (!marks.length || boxes.every((box) => box.top > top + 50 && box.bottom < bottom - 50)) return;
  marks[0].scrollIntoView({ block: "nearest", inline: "nearest" });
  const own = marks.map((mark) => mark.getBoundingClientRect());
  const [first, last] = [Math.min(...own.map((box) => box.top)), Math.max(...own.map((box) => box.bottom))];
  // Clear of the contents bar, and centred if there is room.
  scrollBy(0, Math.min(first - 80, (first + last - bottom - 40) / 2));
}

function entry(finding) {
  const button = make("button", { type: "button", ariaPressed: "false" }, badge(finding.status), ` ${finding.message} `, whereSpan(finding));
  button.addEventListener("click", () => {
    for (const other of $$("li button", panel)) other.ariaPressed = String(other === button);
    highlight(finding.involves, finding.track);
    reveal();
  });
  return make("li", {}, button, make("a", { href: `#${linkTo(finding)}`, className: "cite" }, rules.get(finding.rule).citation));
}

function openPanel(title, findings, ...after) {
  const close = make("button", { type: "button", onclick: () => closePanel(true) }, "Close");
  const list = make("ul", {}, ...findings.slice(0, MOST_CHOSEN).map(entry));
  panel.replaceChildren(make("header", {}, make("b", {}, title), close), list, ...after);
  panel.hidden = false;
  document.documentElement.classList.add("choosing");
  panel.focus({ preventScroll: true });
}

function closePanel(goBack) {
  panel.hidden = true;
  document.documentElement.classList.remove("choosing");
  highlight([]);
  if (goBack) opener?.focus();
}

async function choose(pick) {
  const [id, name] = [idOf(pick), pick.dataset.name];
  const findings = (await everyFinding()).filter((finding) => finding.involves.includes(id)).sort(worstFirst);
  const all = make("a", { href: "#findings" }, "Show these under Findings");
  Object.assign(all.dataset, { show: "asset", value: id });
  opener = pick;
  openPanel(`${name}: ${counted(findings.length, "finding")}`, findings, findings.length ? all : "");
  highlight([id]);
  // The page has narrowed to make room for the list.
  pick.scrollIntoView({ block: "nearest" });
}

function planLink(finding) {
  const link = make("a", { href: "#plan", className: "scripted to-plan" }, "Show on plan");
  link.addEventListener("click", (event) => {
    event.preventDefault();
    opener = link;
    openPanel(finding.subject, [finding]);
    $("li button", panel).click();
  });
  return link;
}

const isDrawn = (finding) => finding.involves.some((id) => drawn.has(id));

function offerPlan(finding, element) {
  if (isDrawn(finding)) $(".actions", element).append(planLink(finding));
  return element;
}

for (const finding of written) offerPlan(finding, finding.element);
for (const link of $$("#departures .cite")) {
  const finding = written.find((each) => `#${each.element.id}` === link.getAttribute("href"));
  if (finding && isDrawn(finding)) link.closest("tr").cells[1].append(planLink(finding));
}
for (const pick of picks) {
  pick.addEventListener("click", (event) => {
    event.preventDefault();
    choose(pick);
  });
}
panel.addEventListener("click", (event) => event.target.closest("a") && closePanel(false));
addEventListener("keydown", (event) => event.key === "Escape" && !panel.hidden && closePanel(true));

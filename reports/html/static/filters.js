// Filters, search, and links that reach a finding wherever it is folded, filtered out or packed.

const PAGE = 200;
const form = $("#filters");
// The page's source holds these ids with their control characters encoded.
for (const option of form.crossing.options) option.value = decodeURIComponent(option.value);
for (const link of $$("[data-show=site]")) link.dataset.value = decodeURIComponent(link.dataset.value);
const siteTitles = new Map([...form.crossing.options].map((option) => [option.value, option.text]));

// Filters that links set, and that the form has no control for.
const NARROWINGS = {
  site: { says: "at", test: (finding, id) => finding.site === id },
  asset: { says: "involving", test: (finding, id) => finding.involves.includes(id) },
  rule: { says: "under", test: (finding, id) => finding.rule === id },
  lack: { says: "that lack", test: (finding, topic) => linesOf(finding).some((line) => line[0] === "Lacks" && line[1] === topic) },
};
let narrowing = null;
// Matches from the archive that are not yet shown.
let waiting = [];
// What the filters found, in words, and the one site that they show, if it is all that is chosen.
let outcome = "";
let onlySite = false;
let latest = 0;

function mentions(word) {
  const pattern = new RegExp(word.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"), "i");
  const among = (entries) => new Set(entries.filter(([, text]) => pattern.test(text)).map(([id]) => id));
  const inRules = among([...rules].map(([id, rule]) => [id, `${id} ${rule.citation} ${rule.title}`]));
  const inSites = among([...siteTitles]);
  return (finding) =>
    inRules.has(finding.rule) || inSites.has(finding.site) || pattern.test(finding.message) ||
    pattern.test(finding.subject) || finding.involves.some((id) => pattern.test(id));
}

function tests() {
  const statuses = new Set($$("[name=status]:checked", form).map((box) => box.value));
  const [standard, crossing, works] = [form.standard.value, form.crossing.value, form.works?.value];
  return [
    statuses.size && ((finding) => statuses.has(finding.status)),
    standard && ((finding) => rules.get(finding.rule).standard === standard),
    crossing && ((finding) => finding.involves.includes(crossing)),
    works && ((finding) => (finding.works === "existing") === (works === "existing")),
    narrowing && ((finding) => NARROWINGS[narrowing.kind].test(finding, narrowing.value)),
    ...form.words.value.split(/\s+/).map((word) => word && mentions(word)),
  ].filter(Boolean);
}

// Kept with the page's place in the browser's history, so that Back and Reload find the filters as they were left.
function remember() {
  const state = { fields: [...new FormData(form)], narrowing };
  if (JSON.stringify(state) !== JSON.stringify(history.state)) history.replaceState(state, "");
}

function restore({ fields, narrowing: saved }) {
  for (const control of $$("input, select", form)) {
    const values = fields.filter(([name]) => name === control.name).map(([, value]) => value);
    if (control.type === "checkbox") control.checked = values.includes(control.value);
    else control.value = values[0] ?? "";
  }
  narrowing = saved;
  return filter();
}

async function filter() {
  const turn = ++latest;
  const all = tests();
  const filtered = all.length > 0;
  remember();
  if (filtered) $("#matches").value = "Looking…";
  const findings = filtered ? await everyFinding() : written;
  // With only a site chosen, its drawings and tables stay in view.
  const site = all.length === 1 && (form.crossing.value || (narrowing?.kind === "site" && narrowing.value));
  const sheets = site ? await sheetsOf(site) : [];
  if (turn !== latest) return;
  const matches = findings.filter((finding) => all.every((test) => test(finding)));
  const shown = new Set(matches.filter((finding) => finding.element));
  for (const finding of written) finding.element.hidden = !shown.has(finding);
  for (const holder of $$(".unpacked")) holder.replaceChildren();
  $("#unpacked-sheets").replaceChildren(...sheets);
  for (const holder of $$(".site, .batch")) {
    holder.hidden = filtered && !$(".finding:not([hidden])", holder) && !(site && holder.id === anchor("site", site));
    if (holder.matches(".batch")) {
      holder.dataset.open ??= holder.open;
      holder.open = filtered || holder.dataset.open === "true";
    }
  }
  waiting = matches.filter((finding) => !finding.element).sort(worstFirst);
  $("#findings").classList.toggle("filtered", filtered);
  $("#findings").classList.toggle("one-site", Boolean(site));
  const narrowed = narrowing ? ` ${NARROWINGS[narrowing.kind].says} ${narrowing.value}` : "";
  const total = counted(findings.length, "finding");
  outcome = filtered ? `Filtered to ${matches.length.toLocaleString("en-GB")} of ${total}${narrowed}.` : "";
  onlySite = site;
  showMore();
}

// Where a finding from the archive goes: in its site's section if only that is shown, or else under the site's name.
function holderFor({ site }, inSection = onlySite) {
  const section = site === inSection && document.getElementById(anchor("site", site));
  if (section) return $(".unpacked", section);
  if ($("#unpacked").lastChild?.dataset.site !== site) {
    const article = make("article", { className: "site" }, make("header", {}, make("h4", {}, siteTitles.get(site) ?? site)));
    article.dataset.site = site;
    $("#unpacked").append(article);
  }
  return $("#unpacked").lastChild;
}

function showMore() {
  for (const finding of waiting.splice(0, PAGE)) holderFor(finding).append(offerPlan(finding, build(finding)));
  const left = waiting.length.toLocaleString("en-GB");
  $("#more").hidden = !waiting.length;
  $("#more").textContent = `Show more (${left} left)`;
  // Paper has no button to say so.
  $("#matches").value = waiting.length ? `${outcome} Not yet shown: ${left}.` : outcome;
}

function showOnly(kind, value) {
  for (const box of $$("[name=status]", form)) box.checked = kind === "status" && box.value === value;
  form.standard.value = form.crossing.value = form.words.value = "";
  if (form.works) form.works.value = "";
  narrowing = kind in NARROWINGS ? { kind, value } : null;
  return filter();
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

// It joins its site's section, so that following a link leaves no filter on.
async function unpackLinked(name) {
  const finding = (await everyFinding()).find((each) => `${each.rule}@${each.subject}` === name);
  if (!finding) $("#matches").value = `This report has no finding ${printable(name)}.`;
  else if (!document.getElementById(linkTo(finding))) holderFor(finding, finding.site).append(offerPlan(finding, build(finding)));
}

async function follow(hash) {
  if (await showSheet(hash)) return;
  const [, kind, name] = /^#(finding|site)-(.+)/.exec(hash) ?? [];
  const find = () => document.getElementById(kind ? anchor(kind, decoded(name)) : hash.slice(1));
  if (kind === "site" && !find()) await showOnly(kind, decoded(name));
  else if (kind && (!find() || find().closest("[hidden]"))) await showOnly();
  if (kind === "finding" && !find()) await unpackLinked(decoded(name));
  const target = find() ?? (kind && $("#findings"));
  if (!target) return;
  for (let fold = target.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
  $(".linked")?.classList.remove("linked");
  target.classList.add("linked");
  target.scrollIntoView();
  if (target.matches(".finding")) $("summary", target).focus({ preventScroll: true });
}

async function refilter() {
  await filter();
  if ($("#findings").getBoundingClientRect().top < 0) $("#findings").scrollIntoView();
}

// Unpacking can be under way while the reader types.
form.addEventListener("focusin", everyFinding);
form.addEventListener("input", refilter);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", async (event) => {
  event.preventDefault();
  await showOnly();
  $("#findings").scrollIntoView();
});
$("#more").addEventListener("click", showMore);
addEventListener("hashchange", () => {
  remember();
  follow(location.hash);
});
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (!link || event.defaultPrevented) return;
  if (link.dataset.show) showOnly(link.dataset.show, link.dataset.value);
  else if (link.hash === location.hash) follow(link.hash);
});

// Not every browser lets a style sheet open a fold for printing.
let closed = [];
addEventListener("beforeprint", () => {
  closed = $$("details:not([open])");
  for (const fold of closed) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of closed) fold.open = false;
});

document.documentElement.classList.add("js");
if (history.state?.fields) await restore(history.state);
// Following the link again might clear the filters that have just been restored.
if (!tests().length || location.hash.startsWith("#sheet-")) follow(location.hash);

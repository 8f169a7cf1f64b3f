// Every finding as one record, whether it is written in the page or packed in the archive (see archive.py).

const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

const glossary = JSON.parse($("#glossary").textContent);
const looks = new Map(glossary.looks.map(([status, word, sign], rank) => [status, { word, sign, rank }]));
const rules = new Map(
  Object.entries(glossary.rules).map(([id, [standard, citation, title, cited]]) => [id, { standard, citation, title, cited }]),
);

// The same as layouts.words.printable, so that no control character in a user's text can reorder what is read.
function printable(text) {
  return text.replace(/(?! )[\p{C}\p{Z}]/gu, (c) => {
    if (/[\p{White_Space}\x1c-\x1f]/u.test(c)) return " ";
    const code = c.codePointAt(0);
    const [letter, digits] = code > 0xffff ? ["U", 8] : code > 0xff ? ["u", 4] : ["x", 2];
    return `\\${letter}${code.toString(16).padStart(digits, "0")}`;
  });
}

// Children go in as nodes or as text, never as markup.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.map((child) => (typeof child === "string" ? printable(child) : child)));
  return element;
}

// The same as wording.anchor.
function anchor(kind, name) {
  const quoted = encodeURIComponent(name.toWellFormed?.() ?? name)
    .replace(/[!'()*]/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/%3A|%2F|%40/g, decodeURIComponent);
  return `${kind}-${quoted}`;
}

const linkTo = (finding) => anchor("finding", `${finding.rule}@${finding.subject}`);
const counted = (count, noun) => `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;
const worstFirst = (one, other) => looks.get(one.status).rank - looks.get(other.status).rank;

const written = $$(".finding").map((element) => {
  const [rule, status, site, subject, involves, track, works] = JSON.parse(element.dataset.facts);
  const [message, where] = [".message", ".where"].map((part) => $(part, element).textContent);
  return { rule, status, site, subject, involves, track, works, element, message, where };
});

// Pairs of a heading and a text.
function linesOf(finding) {
  if (finding.pack) {
    const { lines, headings, texts } = finding.pack;
    const own = lines.slice(finding.first, finding.end).map((number) => [glossary.headings[headings[number]], texts[number]]);
    return own.concat((finding.scope ?? []).map((text) => ["Scope", text]));
  }
  finding.lines ??= $$("dd p", finding.element).map((p) => [p.parentNode.previousElementSibling.textContent, p.textContent]);
  return finding.lines;
}

function bytesOf(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function inflate(element, base64 = element.textContent) {
  const stream = new Response(bytesOf(base64)).body.pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

async function unpack(element) {
  const pack = await inflate(element);
  const { amendments } = element.dataset;
  const { left_out = [], scope = {} } = amendments ? await inflate(element, amendments) : {};
  const leftOut = new Set(left_out);
  let end = 0;
  const findings = pack.sizes.map((size, index) => ({
    rule: pack.rule[index],
    status: pack.status[index],
    site: pack.site[index],
    subject: pack.subject[index],
    message: pack.message[index],
    where: pack.where[index],
    involves: pack.involves[index],
    track: pack.tracks[index],
    works: pack.works[index],
    scope: scope[index],
    pack,
    first: end,
    end: (end += size),
  }));
  return findings.filter((_, index) => !leftOut.has(index));
}

let unpacking;
function everyFinding() {
  unpacking ??= Promise.all($$(".pack").map(unpack)).then((packs) => written.concat(...packs));
  return unpacking;
}

let packedSheets;
// The tables of a site that has no section of its own.
async function sheetsOf(site) {
  if (!$("#packed-sheets")) return [];
  packedSheets ??= inflate($("#packed-sheets")).then((pairs) => new Map(pairs));
  const row = (tag, texts) => make("tr", {}, ...texts.map((text) => make(tag, {}, text)));
  return ((await packedSheets).get(site) ?? []).map(([title, headings, rows]) => {
    const table = make("table", {}, make("thead", {}, row("th", headings)), make("tbody", {}, ...rows.map((texts) => row("td", texts))));
    return make("details", { className: "fold sheet" }, make("summary", {}, title), table);
  });
}

function badge(status) {
  const { word, sign } = looks.get(status);
  return make("span", { className: `badge ${status}` }, make("i", { ariaHidden: "true" }, sign), word);
}

const whereSpan = (finding) => make("span", { className: "where" }, finding.where);

// The same as the macro in templates/findings.html.
function build(finding) {
  const rule = rules.get(finding.rule);
  const lines = linesOf(finding);
  const list = make("dl");
  const add = (heading, ...content) => {
    const className = heading.toLowerCase();
    list.append(make("dt", { className }, heading), make("dd", { className }, ...content));
  };
  add("Clause", make("b", {}, `${rule.title}.`), ` ${rule.cited}`);
  for (const heading of glossary.headings) {
    const texts = new Set(lines.filter((line) => line[0] === heading).map((line) => line[1]));
    if (texts.size) add(heading, ...[...texts].map((text) => make("p", {}, text)));
  }
  add(
    "Subject",
    `${finding.subject} · `,
    make("a", { href: `#${anchor("clause", finding.rule)}` }, finding.rule),
    make("span", { className: "actions" }, make("a", { href: `#${linkTo(finding)}` }, "Link")),
  );
  const summary = make(
    "summary",
    {},
    badge(finding.status),
    make("span", {}, make("span", { className: "message" }, finding.message), " ", whereSpan(finding)),
    make("span", { className: "cite" }, rule.citation),
  );
  return make("details", { className: `finding ${finding.status}`, id: linkTo(finding) }, summary, list);
}

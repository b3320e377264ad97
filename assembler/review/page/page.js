"use strict";

const { values: listed, equations, documents } = JSON.parse(document.getElementById("data").textContent);
const values = new Map(Object.entries(listed));
const panel = document.getElementById("panel");
const search = document.getElementById("search");
const matches = document.getElementById("matches");
const findings = [...document.querySelectorAll("main .finding")];

const KINDS = {
  typed: "Typed", extracted: "Read from a document", default: "Default", constant: "Constant",
  equation: "Calculated", model: "Model result", conclusion: "Conclusion",
};
const MOST_ROWS = 12;
const MOST_MATCHES = 40;

const users = new Map([...values.keys()].map((key) => [key, []]));
for (const [key, value] of values) for (const input of new Set(value.inputs)) users.get(input).push(key);

// Strings go in as text nodes, so a user's text is never parsed.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter(Boolean));
  return made;
}

// For HTML that was made from equations and numbers alone.
const typeset = (tag, className, html) => element(tag, { className, innerHTML: html });

// The trace of one value

let opener = null;

function row(key, symbol) {
  const value = values.get(key);
  const source = value.inputs.length ? key : value.source;
  return element("a", { className: "row", href: "#" + key },
    symbol && typeset("span", "symbol", symbol),
    element("span", {}, value.label, element("small", {}, source)),
    element("b", {}, value.text));
}

function list(title, keys, symbols = []) {
  if (!keys.length) return [];
  const rows = (from, to) => keys.slice(from, to).map((key, index) => row(key, symbols[from + index]));
  const parts = [element("h3", {}, title), ...rows(0, MOST_ROWS)];
  if (keys.length <= MOST_ROWS) return parts;
  const more = element("details", {}, element("summary", {}, `${keys.length - MOST_ROWS} more`));
  more.addEventListener("toggle", () => rows(MOST_ROWS).forEach((one) => more.append(one)), { once: true });
  return [...parts, more];
}

function facts(key) {
  const reached = new Set([key]);
  for (const one of reached) values.get(one).inputs.forEach((input) => reached.add(input));
  return ["typed", "extracted", "default"].flatMap((kind) => [...reached].filter((k) => values.get(k).kind === kind));
}

function origin(key, value) {
  const source = element("p", { className: "source" }, value.source);
  if (value.equation) {
    const { result, formula, symbols } = equations[value.equation];
    const cells = [result, "=", formula, "", "=", value.working, "", "="].map((html) => typeset("div", "", html));
    const working = element("div", { className: "math" }, cells, element("div", {}, value.text));
    const inputs = list("Inputs", value.inputs, value.symbols.map((name) => symbols[name]));
    return [element("h3", {}, "Equation"), working, source, ...inputs];
  }
  const crop = [...document.querySelectorAll("main img")].find((image) => image.dataset.key === key);
  const quote = value.quote && element("blockquote", {}, value.quote);
  const heading = element("h3", {}, value.inputs.length ? "Method" : "Source");
  return [heading, source, crop?.cloneNode(), quote, ...list("Inputs", value.inputs)];
}

function remarks(key) {
  const about = findings.filter((finding) => finding.dataset.key === key);
  const copy = (finding) => element("div", { className: finding.parentElement.className }, finding.cloneNode(true));
  return about.length ? [element("h3", {}, "Findings"), ...about.map(copy)] : [];
}

function trace(key) {
  const value = values.get(key);
  const behind = facts(key).filter((fact) => fact !== key && !value.inputs.includes(fact));
  const printed = value.documents.map((index) => documents[index]).join("; ");
  panel.replaceChildren(element("div", {},
    element("header", {},
      element("span", { className: "badge" }, KINDS[value.kind]),
      element("button", { onclick: back }, "← Back"),
      element("button", { onclick: close }, "Close")),
    element("h2", { id: "panel-title" }, value.label),
    element("code", {}, key),
    element("p", { className: "amount" }, value.text),
    origin(key, value),
    remarks(key),
    list("Further back, it rests on", behind),
    list("Used by", users.get(key)),
    printed && [element("h3", {}, "Printed in"), element("p", {}, printed)]));
}

function keyInAddress() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return "";
  }
}

function follow() {
  const key = keyInAddress();
  const [wasOpen, open] = [!panel.hidden, values.has(key)];
  if (open && document.activeElement.closest("main")) opener = document.activeElement;
  const top = opener?.getBoundingClientRect().top;
  panel.hidden = !open;
  document.body.classList.toggle("tracing", open);
  document.querySelectorAll("main [aria-current]").forEach((link) => link.removeAttribute("aria-current"));
  if (key.startsWith(":")) return document.getElementById(key)?.scrollIntoView();
  // The page narrows for the panel, which must not move the line that the reader is on.
  if (opener && open !== wasOpen) scrollBy(0, opener.getBoundingClientRect().top - top);
  if (!open) return opener?.focus({ preventScroll: true });
  for (const link of document.querySelectorAll(`main a[href="#${CSS.escape(key)}"]`)) link.ariaCurrent = "true";
  trace(key);
  panel.scrollTop = 0;
  panel.focus({ preventScroll: true });
}

function go(key) {
  history.pushState({ ours: true }, "", key ? "#" + key : location.href.split("#")[0]);
  follow();
}

const close = () => go("");
const back = () => (history.state?.ours ? history.back() : close());

addEventListener("popstate", follow);
document.addEventListener("click", (event) => {
  const key = event.target.closest("a")?.getAttribute("href").slice(1);
  if (!values.has(key) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  go(key);
});

// Search

const plain = (text) => text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f,]/g, "").replaceAll("μ", "u");
let index = null;
let chosen = 0;

function reveal(finding) {
  finding.parentElement.open = true;
  finding.focus();
}

function searchable() {
  const ofValue = ([key, { label, text, source, quote = "" }]) => (
    { label, note: key, text, name: plain(`${label} ${key}`), all: plain([label, key, text, source, quote].join(" ")), open: () => go(key) });
  const ofFinding = (finding) => {
    const [label, note] = [".message", ".place"].map((part) => finding.querySelector(part).textContent);
    const code = finding.parentElement.querySelector("summary").textContent;
    return { label, note, text: "Finding", name: "", all: plain(`${finding.textContent} ${code}`), open: () => reveal(finding) };
  };
  return [...[...values].map(ofValue), ...findings.map(ofFinding)];
}

function find() {
  index ??= searchable();
  const words = plain(search.value).split(/\s+/).filter(Boolean);
  const rank = (entry) => words.filter((word) => !entry.name.includes(word)).length * 1000 + entry.label.length;
  const found = index.filter((entry) => words.every((word) => entry.all.includes(word))).sort((a, b) => rank(a) - rank(b));
  const option = (entry, number) => element("div", { role: "option", id: `match-${number}`, onclick: () => pick(entry) },
    element("span", {}, entry.label, element("code", {}, entry.note)), element("b", {}, entry.text));
  const rest = found.length > MOST_MATCHES ? `${found.length - MOST_MATCHES} more: add a word.` : !found.length && "Nothing matches.";
  matches.replaceChildren(...found.slice(0, MOST_MATCHES).map(option), ...(rest ? [element("p", { className: "note" }, rest)] : []));
  showMatches(words.length > 0);
  choose(0);
}

function showMatches(shown) {
  matches.hidden = !shown;
  search.ariaExpanded = String(shown);
}

function choose(number) {
  const options = [...matches.querySelectorAll("[role=option]")];
  chosen = (number + options.length) % options.length || 0;
  options.forEach((option, at) => (option.ariaSelected = String(at === chosen)));
  options[chosen]?.scrollIntoView({ block: "nearest" });
  search.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
}

function pick(entry) {
  showMatches(false);
  entry.open();
}

search.addEventListener("input", find);
search.addEventListener("focus", () => search.value && find());
search.addEventListener("blur", () => showMatches(false));
matches.addEventListener("mousedown", (event) => event.preventDefault());

// Keys

function step(by) {
  const scope = panel.contains(document.activeElement) ? panel.querySelectorAll(".row") : document.querySelectorAll("main .value");
  const links = [...scope].filter((link) => !link.closest("details:not([open])"));
  const at = links.indexOf(document.activeElement);
  const firstInView = links.find((link) => link.getBoundingClientRect().top > search.getBoundingClientRect().bottom);
  (at < 0 ? firstInView : links[at + by])?.focus();
}

const IN_SEARCH = {
  ArrowDown: () => choose(chosen + 1),
  ArrowUp: () => choose(chosen - 1),
  Enter: () => matches.hidden || matches.querySelector("[aria-selected=true]")?.click(),
  Escape: () => (panel.hidden ? search.blur() : panel.focus()),
};
const IN_PAGE = {
  "/": () => (search.focus(), search.select()),
  j: () => step(1),
  k: () => step(-1),
  Backspace: () => panel.hidden || back(),
  Escape: () => panel.hidden || close(),
};

document.addEventListener("keydown", (event) => {
  const action = (event.target === search ? IN_SEARCH : IN_PAGE)[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

// Paper cannot be unfolded.

let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details[data-prints]:not([open])")];
  unfolded.forEach((fold) => (fold.open = true));
});
addEventListener("afterprint", () => unfolded.forEach((fold) => (fold.open = false)));

follow();

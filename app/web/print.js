// The page to print from. Whatever comes from the server or a file is shown as text, never as HTML.
import { languages } from "/words.js";

const POLL_MS = 2000;
const base = location.pathname.replace(/\/?$/, "/");
const $ = (id) => document.getElementById(id);

// The fields of each record of app/records.h. A name that starts with + is a number.
const FIELDS = {
  page: "token +mostBytes +isLocal",
  this: "name model state +width +height",
  condition: "keyword message",
  printer: "name path",
  job: "+number name state +labels message",
  label: "png note +page +part +parts +scale +exact +turned +moved +cropped +leavesOut +losesInk",
  symbol: "note kind +module +aligned +scans +needed +needsLength",
  warning: "message",
  error: "message",
};

let language = localStorage.language in languages ? localStorage.language
  : navigator.language.startsWith("zh") ? "zh-CN" : "en";
let state = null; // the records of the last poll
let stateText = "";
let isLost = false;
let file = null;
let preview = [];
let notice = null; // [its class, a function from the words to its text]
let isBusy = false;

const all = (records, type) => records.filter((record) => record.type === type);
const one = (records, type) => all(records, type)[0];
const mostMib = () => one(state, "page").mostBytes / 2 ** 20;
const sentence = (text) => text.replace(/\.?$/, ".");

function parse(line) {
  const [type, ...values] = line.split("\t");
  const record = { type };
  FIELDS[type]?.split(" ").forEach((name, i) => {
    record[name.replace("+", "")] = name[0] === "+" ? Number(values[i]) : values[i];
  });
  return record;
}

// Every answer of ours has one of two last records, which anything else lacks.
async function ask(path, body) {
  const answer = await fetch(base + path, body ? { method: "POST", body } : { cache: "no-store" });
  const records = (await answer.text()).split("\n").map(parse);
  if (!one(records, "end") && !one(records, "error")) throw new Error(answer.statusText);
  return records;
}

// As app/upload.h describes.
function upload(path, fields = {}) {
  const quote = (value) => `"${value.replace(/[\0-\x1f]/g, " ").replace(/["\\]/g, "\\$&")}"`;
  const line = Object.entries({ session: one(state, "page").token, ...fields })
    .map(([name, value]) => `${name}=${quote(value)}`).join(" ");
  return ask(path, new Blob([line, "\n", file]));
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const paragraph = (className, text) => element("p", { className }, text);

// ---- Showing ----

function jobItem(job, words) {
  const isActive = /^(pending|processing)/.test(job.state);
  const className = job.state === "aborted" ? "bad" : job.message ? "warn" : "";
  const item = element("li", {}, element("div", {}, `${job.number}. ${job.name}`,
    paragraph(className, `${words.job[job.state]} · ${words.count(job.labels)}`),
    paragraph(className, job.message)));
  if (isActive) {
    const onclick = () => act({ "action": "cancel-job", "job-id": job.number });
    item.append(element("button", { type: "button", onclick }, words.cancel));
  }
  return item;
}

function showState(words) {
  const printer = one(state, "this");
  const conditions = isLost ? [words.noServer]
    : all(state, "condition").map((each) => words.conditions[each.keyword] ?? each.message);
  $("name").textContent = printer.name;
  $("loaded").textContent = words.loaded(printer.model, printer.width, printer.height);
  $("state").textContent = conditions.join(" ") || words.printer[printer.state];
  $("state").className = conditions.length || printer.state === "stopped" ? "bad" : "good";
  $("formats").textContent = words.formats(mostMib());
  $("settings").hidden = !one(state, "page").isLocal;

  const printers = all(state, "printer").map(({ name, path }) => element("a",
    { href: encodeURI(path), ariaCurrent: name === printer.name ? "page" : null }, name));
  $("printers").replaceChildren(...(printers.length > 1 ? printers : []));
  const jobs = all(state, "job").map((job) => jobItem(job, words));
  $("jobs").replaceChildren(...(jobs.length ? jobs : [element("li", {}, words.noJobs)]));
}

function showLabels(words) {
  const figures = [];
  for (const record of preview) {
    if (record.type === "label") {
      const note = words.layout(record);
      figures.push(element("figure", {},
        element("img", { src: `data:image/png;base64,${record.png}`, alt: note }),
        element("figcaption", {}, paragraph(record.losesInk ? "warn" : "", note))));
    } else if (record.type === "symbol") {
      figures.at(-1).lastChild.append(paragraph(record.scans ? "good" : "bad", words.symbol(record)));
    }
  }
  $("labels").replaceChildren(...figures);
}

function showOrder(words) {
  const labels = all(preview, "label").length;
  const count = words.count(labels) + (one(preview, "more") ? `. ${words.more}` : "");
  $("chosen").textContent = file?.name ?? words.choose;
  $("print").disabled = isBusy || !one(preview, "end");
  $("messages").replaceChildren(
    ...(notice ? [paragraph(notice[0], notice[1](words))] : []),
    ...all(preview, "error").map((each) => paragraph("bad", words.error(sentence(each.message)))),
    ...(labels ? [paragraph("", count)] : []),
    ...all(preview, "jpl").map(() => paragraph("", words.jpl)),
    ...all(preview, "warning").map((each) => paragraph("warn", sentence(each.message))));
}

function show() {
  const words = languages[language];
  document.documentElement.lang = language;
  document.title = words.title;
  for (const each of document.querySelectorAll("[data-word]")) {
    each.textContent = words[each.dataset.word];
  }
  if (state) showState(words);
  showOrder(words);
  showLabels(words);
}

function tell(className, text, busy = false) {
  notice = text && [className, text];
  isBusy = busy;
  show();
}

function tellResult(records, success) {
  const error = one(records, "error");
  if (error) tell("bad", (words) => words.error(sentence(error.message)));
  else tell("good", success);
}

// ---- Acting ----

// Only a change is drawn, so that no button is replaced under a finger.
async function refresh() {
  const records = await ask("state").catch(() => null);
  const text = JSON.stringify(records);
  if (text === stateText) return;
  [state, stateText, isLost] = [records ?? state, text, !records];
  if (state) showState(languages[language]);
}

async function choose(chosen) {
  await firstState;
  [file, preview] = [chosen, []];
  $("copies").value = 1;
  if (file.size > one(state, "page").mostBytes) return tell("bad", (w) => w.tooLarge(mostMib()));
  tell("", (words) => words.previewing, true);
  const records = await upload("preview").catch(() => null);
  if (file !== chosen) return;
  preview = records ?? [];
  tell("bad", records ? null : (words) => words.noServer);
}

async function print() {
  tell("", (words) => words.sending, true);
  try {
    const records = await upload("print", { name: file.name, copies: `${$("copies").valueAsNumber}` });
    tellResult(records, (words) => words.sent(one(records, "job").number));
  } catch {
    tell("bad", (words) => words.unsure);
  }
  refresh();
}

async function act(fields) {
  try {
    tellResult(await ask("", new Blob(
      [new URLSearchParams({ session: one(state, "page").token, ...fields })],
      { type: "application/x-www-form-urlencoded" })), null);
  } catch {
    tell("bad", (words) => words.noServer);
  }
  refresh();
}

async function poll() {
  if (!document.hidden || !state) await refresh();
  setTimeout(poll, POLL_MS);
}

for (const link of document.querySelectorAll("[data-page]")) link.href = base + link.dataset.page;
$("file").onchange = ({ target }) => {
  if (target.files.length) choose(target.files[0]);
  target.value = ""; // so that the same file can be chosen again, once it has been mended
};
$("order").onsubmit = (event) => {
  event.preventDefault();
  print();
};
$("test").onclick = () => act({ action: "print-test-page" });
$("identify").onclick = () => act({ action: "identify-printer" });
$("language").onclick = () => {
  localStorage.language = language = language === "en" ? "zh-CN" : "en";
  show();
};
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop" && event.dataTransfer.files.length) choose(event.dataTransfer.files[0]);
  });
}
show();
const firstState = poll();

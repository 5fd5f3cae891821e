// The page sends events and shows the server's transcript. It decides nothing.

import { element, messageElement } from "./message.js";

const POLL_MILLISECONDS = 1000, PAUSE_SECONDS = 3600;
const byId = id => document.getElementById(id);
const log = byId("log"), scroller = byId("scroller"), text = byId("text");
let words = { offline: "Rozvaha neodpovídá. Rozvaha is not answering." }, limits, language;
let newest = { id: 0, at: 0 }, anchor = null, progress = null, queue = Promise.resolve();
const waiting = [];  // what has been sent and not yet answered

function translate(news) {
  ({ words, language } = news);
  document.documentElement.lang = language;
  for (const each of document.querySelectorAll("[data-text]")) each.textContent = words[each.dataset.text];
  for (const each of document.querySelectorAll("[data-name]")) each.ariaLabel = words[each.dataset.name];
  for (const each of document.querySelectorAll("[data-label]")) each.ariaLabel = each.title = words[each.dataset.label];
  text.placeholder = words.placeholder;
}

const isAtTheEnd = () => scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 60;
const scrollToAnchor = () => anchor?.scrollIntoView({ block: "start" });

function showStatus() {
  const parts = [progress ?? (waiting.length && words.working), waiting.length > 1 && words.queued];
  byId("status").textContent = parts.filter(Boolean).join(" ");
}

function append(message) {
  if (message.at - newest.at > PAUSE_SECONDS) {
    const when = new Date(message.at * 1000).toLocaleString(language === "en" ? "en-GB" : "cs", { dateStyle: "long", timeStyle: "short" });
    log.appendChild(element("time", {}, when)).dataset.id = message.id;
  }
  newest = message;
  return log.appendChild(messageElement(message, words, press));
}

function show(news) {
  if (news.language !== language) translate(news);
  ({ limits, progress } = news);
  showStatus();
  while (log.firstChild && log.firstChild.dataset.id < (news.oldest ?? newest.id + 1)) log.firstChild.remove();
  const wasAtTheEnd = isAtTheEnd(), isFirstLoad = !newest.id;
  const added = news.messages.filter(message => message.id > newest.id).map(append);
  if (!added.length) return;
  // An answer is read from its first line, so the view goes to the message that asked for it, or to an alert since.
  const isOwn = each => each?.classList.contains("own"), asked = added.findLastIndex(isOwn);
  const alert = isFirstLoad ? added.slice(asked + 1).find(each => each.classList.contains("alert")) : null;
  if (asked >= 0 || wasAtTheEnd || isFirstLoad || waiting.length) {
    anchor = alert ?? added[asked] ?? (isOwn(added[0].previousSibling) ? added[0].previousSibling : added[0]);
    scrollToAnchor();
  } else {
    byId("newer").hidden = false;
  }
  if (document.hidden && !isFirstLoad) document.title = "🔔 Rozvaha";
}

async function exchange(form) {
  let trouble = words.offline;
  try {
    const response = await fetch(`messages?after=${newest.id}`, form && { method: "POST", body: form });
    const news = await response.json();
    if (response.ok) show(news);
    trouble = news.error ?? "";
  } catch {
    progress = null;  // the server is gone, or has a new address
    showStatus();
  }
  // A poll that works does not hide why a message failed.
  if (form || trouble || byId("trouble").textContent === words.offline) byId("trouble").textContent = trouble;
  return !trouble;
}

function send(fields, files = []) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  for (const file of files) form.append("file", file.part, encodeURIComponent(file.name));
  waiting.push(fields.button ?? fields.text);
  showStatus();
  return queue = queue.then(() => exchange(form)).finally(() => { waiting.shift(); showStatus(); });
}

function press(button, event) {
  if (!waiting.includes(button.data)) send({ button: button.data, label: button.label });
  if (!event.detail) text.focus();  // from the keyboard, Shift+Tab then reaches the answer's buttons
}

async function upload(picked) {
  // One file, or one byte, past a limit is enough for the server to refuse it.
  const files = [...picked].slice(0, limits.files + 1).map(file => ({ name: file.name, whole: file, part: file.slice(0, limits.bytes + 1) }));
  for (const { name, whole } of files) {
    if (!await whole.stream().getReader().read().then(() => true, () => false)) {
      byId("trouble").textContent = words.unreadable.replace("{name}", () => name);
      return;
    }
  }
  if (files.length) send({}, files);
}

byId("composer").onsubmit = async event => {
  event.preventDefault();
  const typed = text.value;
  if (!typed.trim()) return;
  text.value = "";
  if (!await send({ text: typed })) text.value ||= typed;
};
text.onkeydown = event => {
  const pages = { PageUp: -1, PageDown: 1 }[event.key];
  if (pages) scroller.scrollBy(0, 0.85 * pages * scroller.clientHeight);
  else if (event.key === "Enter" && !event.shiftKey && !event.isComposing) byId("composer").requestSubmit();
  else return;
  event.preventDefault();
};
// A spreadsheet puts a picture of the cells on the clipboard beside their text, and the text is the better source.
text.onpaste = ({ clipboardData }) => { if (!clipboardData.getData("text")) upload(clipboardData.files); };
byId("attach").onclick = () => byId("files").click();
byId("files").onchange = ({ target }) => { upload(target.files); target.value = ""; };
const command = (text, event) => event.detail < 2 && send({ text, label: event.target.textContent });
byId("menu").onclick = event => command("/menu", event);
byId("language").onclick = event => command(`/language ${language === "cs" ? "en" : "cs"}`, event);
byId("clear").onclick = () => confirm(words.clear_sure) && send({ clear: "yes" });
byId("newer").onclick = () => log.lastChild.scrollIntoView({ block: "start" });

log.addEventListener("load", scrollToAnchor, true);  // a chart has taken its room
scroller.onscroll = () => byId("newer").hidden ||= log.lastChild?.offsetTop < scroller.scrollTop + scroller.clientHeight;
window.onbeforeunload = event => { if (waiting.length > 1) event.preventDefault(); };  // only the first has left the page
document.onvisibilitychange = () => document.title = "Rozvaha";

const holdsFiles = event => event.dataTransfer.types.includes("Files");
document.ondragover = event => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  byId("drop").hidden = false;
};
document.ondragleave = event => byId("drop").hidden ||= !event.relatedTarget;
document.ondrop = event => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  byId("drop").hidden = true;
  upload(event.dataTransfer.files);
};

async function poll() {
  await exchange();
  setTimeout(poll, POLL_MILLISECONDS);
}
await poll();
send({ open: "yes" });

// One message as elements. Text is only ever set as text, since names and labels come from files.

const BOLD = "\x02", UNBOLD = "\x03";
const AMOUNT_OR_DAY = /(−?\d[\d,]*\s(?:(?:tis|mil|mld)\.\s)?(?:Kč|%)|CZK\s−?\d[\d.,]*[a-z]*|\b\d\d?\.\s\d\d?\.(?:\s\d{4})?)/;
const MARK = /^([•✓]|\p{Extended_Pictographic}\ufe0f?) /u;
// The style sheet draws these, so that the verdict has its colour on a computer with no emoji font.
const ZONES = { "🟢": "zone safe", "🟡": "zone gray", "🔴": "zone distress", "⚪": "zone" };

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const unbroken = text =>
  text.split(AMOUNT_OR_DAY).map((part, at) => at % 2 ? element("span", { className: "whole" }, part) : part);

function paragraphs(text) {
  const made = [];
  let isBold = false, afterGap = false;
  for (const line of text.split("\n")) {
    if (!line.trim()) {
      afterGap = made.length > 0;
      continue;
    }
    const [mark] = line.match(MARK) ?? [""];
    const sign = mark && element("span", { className: `mark ${ZONES[mark.trim()] ?? ""}` }, mark);
    const paragraph = element("p", { className: mark && "marked" }, sign);
    for (const piece of line.slice(mark.length).split(/([\x02\x03])/)) {
      if (piece === BOLD || piece === UNBOLD) isBold = piece === BOLD;
      else if (piece) paragraph.append(element(isBold ? "strong" : "span", {}, ...unbroken(piece)));
    }
    paragraph.classList.toggle("gap", afterGap);
    paragraph.classList.toggle("small", line.startsWith("🔒"));
    made.push(paragraph);
    afterGap = false;
  }
  return made;
}

export function messageElement(message, words, press) {
  const article = element("article", { ariaLabel: message.own ? words.you : "Rozvaha" }, ...paragraphs(message.text));
  article.dataset.id = message.id;
  article.classList.toggle("own", message.own);
  article.classList.toggle("alert", !message.own && message.text.startsWith("🔔"));
  const { file } = message, href = `files/${message.id}`;
  if (file?.picture) {
    const picture = element("img", { src: href, alt: `${words.chart}: ${article.firstChild?.textContent ?? ""}` });
    const chart = element("a", { className: "chart", href, target: "_blank" }, picture);
    article.insertBefore(chart, article.querySelector(".gap"));  // the answer comes first
  } else if (file) {
    article.append(element("a", { className: "download", href, download: file.name }, `↓ ${words.download} ${file.name}`));
  }
  // A double click is one press.
  const buttons = message.buttons.map(button =>
    element("button", { type: "button", onclick: event => event.detail < 2 && press(button, event) }, button.label));
  if (buttons.length) article.append(element("div", { className: "choices" }, ...buttons));
  return article;
}

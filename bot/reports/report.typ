#let report = json("report.json")
#let blue = rgb("#1f5f8b")
#let pale = rgb("#f0f4f8")
#let zone-colours = (distress: rgb("#b3261e"), gray: rgb("#b58900"), safe: rgb("#2e7d32"), "none": gray)

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 8.8pt, lang: report.language, fill: rgb("#1c2733"))
#set par(spacing: 0.85em)
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 17mm, bottom: 20mm),
  footer: context text(7pt, fill: luma(110))[#report.title #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#show heading.where(level: 1): it => block(above: 1.5em, below: 0.8em, sticky: true, text(12pt, fill: blue, it.body))
#show heading.where(level: 2): it => block(above: 1.3em, below: 0.7em, sticky: true, text(9.5pt, it.body))

#let figures(item) = {
  let count = item.header.len()
  set text(size: if count > 7 { 6.2pt } else if count > 5 { 7pt } else { 8pt })
  block(above: 1.2em, below: 1.2em, breakable: item.rows.len() > 18, table(
    columns: (1fr,) + (if count > 4 { auto } else { 27mm },) * (count - 1),
    align: (x, y) => if x == 0 { left + horizon } else { right + horizon },
    stroke: none,
    inset: (x: if count > 7 { 2.5pt } else { 5pt }, y: 3.1pt),
    fill: (x, y) => if y == 0 { blue } else if calc.even(y) { pale },
    table.header(..item.header.map(cell => text(fill: white, weight: "bold", cell))),
    ..item.rows.enumerate().map(((at, row)) => row.map(cell => if at in item.strong { strong(cell) } else { cell })).flatten(),
  ))
}

#text(15pt, weight: "bold", fill: blue, report.title)

#text(fill: luma(90), report.subtitle)

#for item in report.blocks {
  if item.kind == "verdict" {
    let colour = zone-colours.at(item.zone)
    block(width: 100%, above: 1.3em, inset: 10pt, fill: colour.lighten(90%), stroke: (left: 4pt + colour))[
      #text(12pt, weight: "bold", item.title)

      #item.text
    ]
  } else if item.kind == "heading" {
    if item.new_page { pagebreak(weak: true) }
    heading(level: 1, item.text)
  } else if item.kind == "subheading" {
    heading(level: 2, item.text)
  } else if item.kind == "text" {
    let words = par(item.runs.enumerate().map(((at, run)) => if calc.odd(at) { strong(run) } else { [#run] }).join())
    if item.small {
      text(7.4pt, fill: luma(70), words)
    } else if item.priced {
      block(width: 100%, inset: 5pt, fill: pale, stroke: (left: 2pt + blue), breakable: false, sticky: true, words)
    } else {
      block(sticky: item.runs.len() == 3 and item.runs.first() == "" and item.runs.last().len() < 40, words)
    }
  } else if item.kind == "table" {
    figures(item)
  } else if item.kind == "picture" {
    align(center, image(item.name + ".png", width: item.width * 1%, alt: item.title))
  } else if item.kind == "charts" {
    for pair in item.charts.chunks(2) {
      let pictures = pair.map(chart => image(chart.name + ".png", width: 100%, alt: chart.title))
      block(breakable: false, below: 1.6em, grid(columns: (1fr, 1fr), column-gutter: 8mm, ..pictures))
    }
  } else {
    v(0.6em)
  }
}

// The layout of every PDF. The content arrives as JSON, so nothing in it is ever read as markup.
#let data = json(bytes(sys.inputs.document))
#let ink = rgb("#1f3f66")
#let grey = luma(85)

#set document(title: data.title)
#set text(size: 10.5pt, hyphenate: false, ligatures: false, number-width: "tabular")
#set par(leading: 0.55em, spacing: 0.8em)
#set page(
  width: data.width * 1mm,
  height: data.height * 1mm,
  margin: data.margin * 1mm,
  footer: context text(8.5pt, grey, grid(
    columns: (1fr, auto),
    gutter: 1em,
    data.footer,
    data.page_number.replace("{page}", str(here().page())).replace("{pages}", str(counter(page).final().at(0))),
  )),
)
#show heading: set text(fill: ink)
#show heading.where(level: 1): set text(14.5pt)
#show heading.where(level: 2): set text(12pt)
#show heading.where(level: 3): set text(10pt, black)
#show heading: set block(above: 1.4em, below: 0.7em)

// A word that is too long for its place is broken, and never runs over a figure.
#let wrapping(words) = words.replace(regex("\\S{17,}"), word => word.text.clusters().join("\u{200b}"))

#let prose(part) = {
  let words = wrapping(part.text)
  if part.kind == "title" {
    pagebreak(weak: true)
    block(below: 0.7em, text(17pt, ink, weight: "bold", words))
  } else if part.kind in ("heading", "caption", "label") {
    heading(level: (heading: 1, caption: 2, label: 3).at(part.kind), words)
  } else if part.kind in ("source", "note") {
    block(above: 0.6em, below: if part.kind == "source" { 1.2em } else { 0.6em }, text(8.5pt, grey, words))
  } else if part.kind == "alert" {
    par(text(rgb("#a11"), weight: "bold", words))
  } else if part.kind == "point" {
    list(words)
  } else {
    par(words)
  }
}

// A figure's mark hangs in the padding, so that the digits stay in line.
#let figure-cell(figure, mark) = {
  if figure.contains(" ") { wrapping(figure) } else { box(figure) }
  if mark != "" { box(width: 0pt, align(left, mark)) }
}

#let figures(part) = {
  set text(9.5pt)
  let top = part.headings.len()
  block(breakable: part.is_long, above: 0.6em, below: 0.6em, table(
    columns: part.widths.map(share => share * 100%),
    inset: (left: 3pt, right: 6pt, y: 3pt),
    stroke: none,
    align: (x, y) => (if x < part.label_count { left } else { right }) + bottom,
    fill: (x, y) => if y >= top and calc.odd(y - top) { rgb("#f0f3f7") },
    table.header(
      table.hline(stroke: 0.8pt),
      ..part.headings.enumerate().map(((row, cells)) => cells.map(((words, span)) => table.cell(
        colspan: span,
        align: if row + 1 < top { center + bottom } else { auto },
        strong(wrapping(words)),
      ))).flatten(),
      table.hline(stroke: 0.5pt),
    ),
    ..part.rows.map(((labels, figures, marks, is-total)) => {
      let cells = labels.map(wrapping) + figures.zip(marks).map(pair => figure-cell(..pair))
      cells.map(cell => table.cell(breakable: false, if is-total { strong(cell) } else { cell }))
    }).flatten(),
    table.hline(stroke: 0.8pt),
  ))
}

#let picture(svg) = image(bytes(svg), format: "svg", width: 100%)

#let side-by-side(part) = block(breakable: false, above: 1.6em, grid(
  columns: (1fr, 1fr),
  column-gutter: 5mm,
  row-gutter: 0.5em,
  ..part.titles.map(title => align(bottom, text(10.5pt, ink, weight: "bold", wrapping(title)))),
  ..if part.titles.len() == 1 { (none,) },
  ..part.pictures.map(picture),
))

#let set-out(parts) = for (number, part) in parts.enumerate() {
  // A note stays on the page of what it explains.
  let next = parts.at(number + 1, default: (kind: ""))
  set block(sticky: true) if next.kind == "note" and not part.at("is_long", default: false)
  if part.kind == "grid" { figures(part) }
  else if part.kind == "drawing" { block(picture(part.svg)) }
  else if part.kind == "side by side" { side-by-side(part) }
  else if part.kind == "together" { block(breakable: false, above: 1.4em, set-out(part.parts)) }
  else { prose(part) }
}

#set-out(data.parts)

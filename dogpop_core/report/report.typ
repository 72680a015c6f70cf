// Sets what pdf.py describes. Every text is a JSON string, which typst never reads as markup.
#let doc = json(bytes(sys.inputs.content))

// The dashboard's colours.
#let ink = rgb("#1E2A2F")
#let teal = rgb("#0B6A72")
#let grey = rgb("#4A565C")
#let rust = rgb("#A34008")
#let hairline = 0.5pt + rgb("#D9D4C7")
#let origins = (records: teal, published: rust, user: rgb("#5B4A9E"))

#let simulated = if doc.simulated != "" {
  box(fill: rgb("#FDEBDD"), outset: (y: 3pt), inset: (x: 5pt), radius: 2pt)[
    #text(8pt, rust, weight: 600, doc.simulated)
  ]
}

#set document(title: doc.title + ": " + doc.name, author: "DogPop")
#set text(9pt, ink, font: doc.fonts, lang: doc.language, region: if doc.language == "en" { "GB" }, hyphenate: false)
#set par(leading: 0.62em, spacing: 0.9em)
#set block(spacing: 3.6mm)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 16mm, bottom: 19mm),
  footer: context {
    set text(7.5pt, grey)
    let (name, pages) = (doc.name.clusters(), counter(page).final().first())
    let short = if name.len() > 44 { name.slice(0, 43).join() + "…" } else { doc.name }
    grid(
      columns: (1fr, auto, 1fr),
      column-gutter: 3mm,
      align: (left, center, right),
      short,
      simulated,
      if pages > 1 { doc.labels.page.replace("<page>", str(here().page())).replace("<pages>", str(pages)) },
    )
    if doc.translated != "" { block(above: 2.6mm, text(7pt, doc.translated)) }
  },
)
// A long name with no spaces may break anywhere, or it would run out of its cell.
#show regex("[!-~]{22,}|[^ \n]{45,}"): it => it.text.clusters().join(sym.zws)
#show heading.where(level: 1): it => block(above: 9mm, below: 3.5mm, sticky: true, width: 100%)[
  #text(15pt, teal, weight: 650, it.body)
  #v(2mm, weak: true)
  #line(length: 100%, stroke: 0.8pt + teal)
]
#show heading.where(level: 2): set text(11pt, teal, weight: 650)
#show heading.where(level: 2): set block(above: 6mm, below: 3mm)

#let caption(title) = text(8.5pt, weight: 650, title)

#let caution(texts) = block(
  width: 100%,
  fill: rgb("#FDF4E7"),
  stroke: (left: 2pt + rgb("#C8500A")),
  inset: (x: 3mm, y: 2.4mm),
  breakable: texts.len() > 4,
  text(8.5pt, grid(
    columns: (auto, 1fr),
    column-gutter: 2.2mm,
    row-gutter: 3.6mm,
    grid.cell(rowspan: texts.len(), text(rust, weight: 650, doc.labels.caution)),
    ..texts.map(((said, remedy)) => [#said #text(weight: 650, remedy)]),
  )),
)

// A row of the grid for each line of the cards, so that the figures stand level.
#let cards(figures, leads) = block(breakable: false, sticky: leads, grid(
  columns: (1fr,) * figures.len(),
  fill: rgb("#F5F3EC"),
  inset: (_, y) => (x: 2.6mm, top: (2.6mm, 2.1mm, 1.9mm, 0mm).at(y), bottom: (0mm, 0mm, 1.8mm, 0.6mm).at(y)),
  column-gutter: 1.6mm,
  ..figures.map(card => par(leading: 0.4em, text(7.5pt, grey, card.label))),
  ..figures.map(card => layout(cell => {
    let value(size) = text(size, weight: 650, card.value)
    value(14pt * calc.min(1, 0.98 * cell.width / (measure(value(14pt)).width + 0.1pt)))
  })),
  ..figures.map(card => par(leading: 0.4em, text(7.5pt, grey, (card.detail, card.footnote).filter(it => it != "").join(linebreak())))),
  ..figures.map(card => if card.source != "" {
    pad(bottom: 1.8mm, text(6.5pt, origins.at(card.origin), weight: 600, card.source))
  }),
))

#let questions(pairs, leads) = block(sticky: leads, grid(
  columns: (33mm, 1fr),
  gutter: 3.2mm,
  ..pairs
    .map(((asked, said)) => (text(teal, weight: 650, asked), said))
    .flatten()
    .map(grid.cell.with(breakable: false)),
))

#let swatch(series) = {
  let colour = rgb(series.colour)
  let stroked(thickness, dash) = line(length: 11pt, stroke: (paint: colour, thickness: thickness, dash: dash))
  box(height: 5.5pt, align(horizon, (
    line: stroked(1.5pt, "solid"),
    dashed: stroked(1.5pt, (2.5pt, 1.5pt)),
    dotted: stroked(0.9pt, "dotted"),
    points: circle(radius: 2pt, fill: colour),
    bars: square(size: 5.5pt, fill: colour),
  ).at(series.mark)))
}

#let legend(chart) = {
  let entries = chart.legend.map(series => box[#swatch(series) #series.name])
  text(7.5pt, grey, entries.join(h(3mm, weak: true)))
}

#let charts(row, leads) = block(breakable: false, sticky: leads, above: 4mm, below: 2.5mm, grid(
  columns: (1fr,) * row.len(),
  column-gutter: 6mm,
  row-gutter: (2mm, 1mm),
  ..row.map(chart => caption(chart.title)),
  ..row.map(legend),
  ..row.map(chart => image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.title)),
))

#let rows(found, least: 60, size: 7.8pt) = block(breakable: found.rows.len() > (if found.total { 14 } else { 8 }), above: 5mm, below: 4mm, {
  let last = found.rows.len()
  let is-total(y) = found.total and y == last
  let cell((value, range)) = {
    if value == doc.labels.unknown { text(grey, style: "italic", value) } else { value }
    if range != "" {
      if found.stacked { linebreak() } else { " " }
      text(0.85em, grey, range)
    }
  }
  if found.title != "" { block(sticky: true, below: 1.5mm, caption(found.title)) }
  // A table with more in it than usual is set smaller, so that no figures run together.
  set text(size * if found.stacked { calc.clamp(125 / found.widths.sum(), 0.8, 1) } else { 1 })
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  show table.cell: it => if is-total(it.y) { text(weight: 650, it) } else { it }
  table(
    columns: found.widths.map(width => width / calc.max(found.widths.sum(), least) * 100%),
    align: (x, y) => (if found.figures.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x, _) => (
      y: 1.5mm,
      left: if x == 0 { 0mm } else if found.figures.at(x - 1) and not found.figures.at(x) { 4mm } else { 2.5mm },
      right: 0mm,
    ),
    stroke: (_, y) => (bottom: if y == 0 or is-total(y + 1) { 0.6pt + grey } else { hairline }),
    table.header(..found.headings.map(title => text(0.94em, grey, weight: 600, title))),
    ..found.rows.map(row => row.map(cell)).flatten(),
  )
})

#let signatures(roles) = block(breakable: false, above: 16mm, grid(
  columns: (45%,) * roles.len(),
  column-gutter: 10%,
  stroke: (top: 0.6pt + grey),
  inset: (top: 2mm),
  ..roles.map(role => text(8pt, grey, role)),
))

#let request(asked) = block(width: 100%, fill: rgb("#E6F1F1"), radius: 2pt, inset: 4.5mm, above: 5mm, breakable: false, {
  text(13pt, teal, weight: 650, asked.text)
  if asked.details != "" { block(above: 3mm, text(10pt, asked.details)) }
})

#let beside(tables) = block(above: 5mm, grid(
  columns: if tables.len() > 1 { (2fr, 3fr) } else { (40%,) },
  column-gutter: 9mm,
  ..tables.map(rows.with(least: 0, size: 8.8pt)),
))

#let set-out(blocks) = for (n, it) in blocks.enumerate() {
  // An answer stays on the page of its picture, and a picture on that of its notes.
  let next = blocks.at(n + 1, default: (kind: none)).kind
  if it.kind == "answer" {
    set par(spacing: 1.3em)
    let letters = it.texts.join().clusters().len()
    let between = if letters > 320 { parbreak() } else { " " }
    // A long one would leave half a page empty before it.
    let sticky = letters < 600 and next not in (none, "heading")
    block(sticky: sticky, breakable: false, text(10pt, it.texts.join(between)))
  }
  if it.kind == "note" { block(sticky: n == 0, breakable: false, text(8pt, grey, it.texts.join(linebreak()))) }
  if it.kind == "caution" { caution(it.texts) }
  if it.kind == "heading" { heading(level: 2, outlined: false, it.text) }
  if it.kind == "cards" and it.cards.len() > 0 { cards(it.cards, next == "charts") }
  if it.kind == "questions" { questions(it.pairs, next in ("charts", "table")) }
  if it.kind == "charts" { charts(it.charts, next in ("note", "caution")) }
  if it.kind == "table" { rows(it) }
  if it.kind == "request" { request(it) }
  if it.kind == "beside" { beside(it.tables) }
  if it.kind == "signatures" { signatures(it.roles) }
}

#let opening = {
  let banner = block(width: 100%, fill: teal, inset: (x: 6mm, y: 5.5mm), radius: 2pt, {
    set text(white)
    text(9.5pt)[#text(weight: 600, doc.title) #h(1fr) #doc.dated]
    if doc.simulated != "" { place(bottom + right, dy: -1mm, text(9.5pt, weight: 600, doc.labels.simulated)) }
    v(3.6mm, weak: true)
    text(if doc.name.clusters().len() > 40 { 14pt } else { 21pt }, weight: 650, doc.name)
  })
  if doc.logo == "" { banner } else {
    let logo = image(bytes(doc.logo), format: "svg", width: 30mm, height: 21mm, fit: "contain")
    grid(columns: (auto, 1fr), column-gutter: 4mm, align: horizon, logo, banner)
  }
  set-out(doc.opening + doc.unprintable)
}

#let inside = context {
  let entries = query(heading.where(level: 1)).map(it => link(
    it.location(),
    box[#it.body #text(teal, weight: 650, str(it.location().page()))],
  ))
  set text(8pt, grey)
  block(width: 100%, below: 0mm)[
    #text(weight: 650, doc.labels.inside) #h(2mm) #entries.join(h(2.4mm, weak: true))
  ]
}

// The first page stands alone, so its type grows or shrinks to fill it and never runs over.
#let fitted(body) = layout(page => {
  let fits(zoom) = measure(body, width: page.width / zoom).height * zoom <= page.height
  let zoom = range(120, 40, step: -2).map(n => n / 100).find(fits)
  scale(zoom * 100%, origin: top + left, reflow: true, block(width: page.width / zoom, body))
})

#if doc.one_page { fitted(opening) } else { opening }
#if doc.sections.len() > 0 {
  pagebreak()
  if doc.one_page { inside }
  for (title, blocks) in doc.sections {
    heading(title)
    set-out(blocks)
  }
}

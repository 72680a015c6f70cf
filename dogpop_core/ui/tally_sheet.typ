#let said = json(bytes(sys.inputs.sheet))
#set document(title: said.title.first())
#set page(paper: "a4", margin: 14mm, footer: text(8pt, said.note.first()))
#set text(size: 10pt, font: said.fonts, lang: said.language)
#let blank(label) = [#label #box(width: 1fr, line(length: 100%, stroke: 0.5pt))]

= #said.title.first()

#v(4mm)
#grid(columns: (1fr, 1.4fr), gutter: 7mm, ..said.blanks.map(blank))
#v(2mm)

#said.rules.join(" ")

#table(
  columns: (48mm, 1fr, 20mm),
  rows: (auto, ..said.labels.map(_ => 29mm)),
  inset: 3mm,
  stroke: 0.6pt,
  table.header(..said.headings.map(strong)),
  ..said.labels.zip(said.hints).map(((label, hint)) => ([*#label* \ #text(8pt, hint)], [], [])).flatten(),
)

#said.after.first()

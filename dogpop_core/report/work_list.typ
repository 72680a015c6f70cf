// Sets what work_list.py describes. Every text is a JSON string, which is never read as markup.
#let said = json(bytes(sys.inputs.sheet))
#set document(title: said.title.first(), author: "DogPop")
#set page(paper: "a4", margin: 13mm, footer: text(8pt, said.translated.first()))
#set text(15pt, font: said.fonts, lang: said.language, hyphenate: false)
#set par(spacing: 3.5mm, leading: 0.45em)
#show regex("[^ ]{18,}"): it => it.text.clusters().join(sym.zws)
#let tick = box(width: 6.5mm, height: 6.5mm, stroke: 1.2pt, baseline: 1.3mm)

#text(24pt, weight: 700, said.title.first())

#text(12pt, said.whose.join(" · "))

#for label in said.simulated { block(stroke: 1.2pt, inset: 2mm, text(12pt, weight: 700, label)) }

#let row((n, (name, spays, range, weeks))) = (
  tick,
  [#(n + 1). #text(if name.clusters().len() > 22 { 12pt } else { 17pt }, weight: 650, name)],
  [#text(17pt, weight: 650, spays) #text(11pt, range)],
  weeks,
  [],
)
#table(
  columns: (auto, 1fr, auto, auto, 27mm),
  align: horizon,
  inset: (x: 2.5mm, y: 2.8mm),
  stroke: 0.6pt,
  table.header(..said.headings.map(text.with(11pt, weight: 650))),
  ..said.names.zip(said.spays, said.ranges, said.weeks).enumerate().map(row).flatten(),
)

#if said.to_count.len() > 0 {
  block(above: 5mm, text(weight: 650, said.count.first()))
  par(leading: 3mm, said.to_count.map(name => box[#tick #name]).join(h(7mm, weak: true)))
}

#block(above: 5mm, text(11pt, said.notes.join(" ")))

#if said.map != none {
  block(height: 1fr, image(bytes(said.map), format: "svg", width: 100%, height: 100%, fit: "contain"))
}

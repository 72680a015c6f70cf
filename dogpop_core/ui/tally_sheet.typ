#let rows = json(bytes(sys.inputs.rows))
#set document(title: "Street count tally sheet")
#set page(paper: "a4", margin: 14mm)
#set text(size: 11pt)
#let blank(label) = [#label #box(width: 1fr, line(length: 100%, stroke: 0.5pt))]

= Street count

#v(4mm)
#grid(
  columns: (1fr, 1.4fr),
  gutter: 7mm,
  blank[Date], blank[Area or route],
  blank[Distance in km], blank[Counted by],
)
#v(2mm)

Make one mark for each dog, in one box only. Count every dog that you see, not only those that you
catch. A dog of six months or more goes with the adults. Keep to the same route, hour and speed each time.

#table(
  columns: (48mm, 1fr, 20mm),
  rows: (auto, ..rows.map(_ => 29mm)),
  inset: 3mm,
  stroke: 0.6pt,
  table.header[*Dog*][*Marks*][*Total*],
  ..rows.map(((label, hint)) => ([*#label* \ #text(size: 9pt, hint)], [], [])).flatten(),
)

Type the totals into DogPop, on the Population page.

// Lays out the same blocks as blocks.html. All text arrives as JSON strings, so none of it is read as markup.
#let report = json(bytes(sys.inputs.document))
#let navy = rgb("#1f4e79")
#let gray-blue = rgb("#4d545c")
#let rule = rgb("#9aa5b1")
#let muted(body) = text(8pt, fill: gray-blue, body)

#set document(title: report.title)
#if sys.inputs.record != "" { pdf.attach(sys.inputs.attachment, bytes(sys.inputs.record), mime-type: "application/json") }
#set text(font: ("Arial", "Liberation Sans", "DejaVu Sans"), size: 9pt, lang: "en")
#set par(spacing: 8pt, leading: 4.5pt)
#let page-count() = if report.pages == none { counter(page).final().first() } else { report.pages }
#set page(
  paper: "us-letter",
  margin: (x: 0.6in, top: 0.7in, bottom: 0.65in),
  header: muted[#report.running_title #h(1fr) #report.reference],
  footer: context muted[#report.stamp #h(1fr) Page #(here().page() + report.first_page - 1) of #page-count()],
)
#show heading: set text(12pt, fill: navy)

#let fixed-width(line) = text(6.88pt, font: ("Liberation Mono", "DejaVu Sans Mono"), top-edge: 0.68em, line)

// The columns were fitted for Arial. Where a wider font stands in for it, the type is smaller.
#let as-wide-as-arial(size, body) = context {
  set text(size * calc.min(1, 55.7pt / measure(text(10pt, "0123456789")).width))
  body
}

#let table-body(data) = {
  let header-rows = if data.groups == () { 1 } else { 2 }
  let filled = data.fills.len() > 0
  table(
    columns: data.widths.map(width => width * 1pt),
    align: data.is_text.map(is-text => if is-text { left } else { right }),
    inset: (x: data.padding * 1pt, y: if data.pitch > 0 { 2.65pt } else if data.dense { 2.55pt } else { 4pt }),
    stroke: none,
    fill: (x, y) => {
      let own = if filled and y >= header-rows { data.fills.at(str(y - header-rows) + "," + str(x), default: none) }
      if own != none { rgb(own) } else if y < header-rows { rgb("#dce6f1") } else if calc.odd(y - header-rows) { rgb("#f2f5f9") }
    },
    table.header(
      ..data.groups.map(((label, span)) => table.cell(
        colspan: span, align: center, inset: (x: 0pt), stroke: (left: 1pt + white), strong(label),
      )),
      ..data.labels.map(strong),
    ),
    ..if data.pitch == 0 { data.rows.flatten() } else {
      data.rows.map(row => table.cell(colspan: data.labels.len(), fixed-width(row.at(0).trim(at: start))))
    },
    table.hline(stroke: 0.5pt + rule),
  )
}

#let show-table(data) = block(breakable: not data.whole, width: 100%, above: 10pt, below: 10pt, {
  if data.title != "" { block(below: 5pt, sticky: true, text(fill: navy, weight: "bold", data.title)) }
  as-wide-as-arial(data.size * 1pt, table-body(data))
})

#let title-block(rows) = block(below: 12pt, as-wide-as-arial(9pt, stack(..rows.map(boxes => grid(
  columns: boxes.map(one => one.width * 1pt),
  stroke: 0.5pt + rule,
  inset: (x: 4pt, top: 3pt, bottom: 5pt),
  ..boxes.map(one => stack(spacing: 5pt, text(6.5pt, fill: gray-blue, one.label), if one.text == "" { v(6pt) } else { one.text })),
)))))

#let show-block(data) = {
  if data.kind == "heading" {
    if data.new_page { pagebreak(weak: true) }
    heading(data.text)
  } else if data.kind == "figure" {
    align(center, image(bytes(data.picture), format: "svg", width: data.size.at(0) * 1in, alt: data.description))
  } else if data.kind == "pair" {
    grid(columns: (1fr, 1fr), gutter: 10pt, ..data.parts.map(show-block))
  } else if data.kind == "table" {
    show-table(data)
  } else if data.style == "caution" {
    block(width: 100%, fill: rgb("#fff6e5"), stroke: (left: 3pt + rgb("#c77700")), inset: 6pt, data.text)
  } else if data.style == "code" {
    par(text(8pt, font: "DejaVu Sans Mono", data.text))
  } else {
    par(if data.style == "note" { muted(data.text) } else { data.text })
  }
}

#if report.first_page == 1 {
  block(text(18pt, fill: navy, weight: "bold", report.shown_title))
  block(below: 10pt, muted(report.subtitle))
  if report.title_block != () { title-block(report.title_block) }
}
#for (index, data) in report.blocks.enumerate() {
  let opens-section = index > 0 and report.blocks.at(index - 1).kind == "heading"
  if opens-section and data.kind == "text" { block(sticky: true, show-block(data)) } else { show-block(data) }
}

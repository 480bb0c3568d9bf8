// Lays out the same blocks as blocks.html. All text arrives as JSON strings, so none of it is read as markup.
#let report = json(bytes(sys.inputs.document))
#let navy = rgb("#1f4e79")
#let muted(body) = text(8pt, fill: rgb("#4d545c"), body)

#set document(title: report.title)
#if sys.inputs.record != "" { pdf.attach(sys.inputs.attachment, bytes(sys.inputs.record), mime-type: "application/json") }
#set text(font: ("Arial", "Liberation Sans", "DejaVu Sans"), size: 9pt, lang: "en")
#set par(spacing: 8pt, leading: 4.5pt)
#set page(
  paper: "us-letter",
  margin: (x: 0.6in, top: 0.7in, bottom: 0.65in),
  header: muted(report.title),
  footer: context muted[#report.stamp #h(1fr) Page #counter(page).display("1 of 1", both: true)],
)
#show heading: set text(12pt, fill: navy)

#let fixed-width(line) = text(6.88pt, font: ("Liberation Mono", "DejaVu Sans Mono"), top-edge: 0.68em, line)

#let table-body(data) = {
  if data.title != "" { block(below: 5pt, sticky: true, text(fill: navy, weight: "bold", data.title)) }
  set text(size: 7pt) if data.dense
  let header-rows = if data.groups == () { 1 } else { 2 }
  // The columns with the longest text take up the slack; a table of numbers has even columns.
  let lengths = data.is_text.enumerate().map(((x, is-text)) => if is-text { calc.max(..data.rows.map(row => row.at(x).len())) } else { 0 })
  let longest = calc.max(..lengths)
  let padding = if longest > 0 and longest <= 20 and lengths.len() <= 10 { 7pt } else { 2.5pt }
  let filled = data.fills.len() > 0
  table(
    columns: data.is_text.enumerate().map(((x, _)) => {
      if data.pitch > 0 { data.pitch * 0.602 * 6.88pt } else if lengths.at(x) >= longest * (if data.dense { 0.5 } else { 1 }) { 1fr } else { auto }
    }),
    align: data.is_text.map(is-text => if is-text { left } else { right }),
    inset: if data.pitch > 0 { (x: 0pt, y: 2.65pt) } else if data.dense { (x: padding, y: 2.55pt) } else { 4pt },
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
    table.hline(stroke: 0.5pt + rgb("#9aa5b1")),
  )
}

// An unbreakable block taller than the page would lose its last rows, so tables whose text may wrap are measured.
#let show-table(data) = context {
  let body = table-body(data)
  let whole = data.whole and (true not in data.is_text or measure(body, width: 7.3in).height < 9in)
  block(breakable: not whole, width: 100%, above: 10pt, below: 10pt, body)
}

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

#block(text(18pt, fill: navy, weight: "bold", report.title))
#block(below: 14pt, muted(report.subtitle))
#for (index, data) in report.blocks.enumerate() {
  let opens-section = index > 0 and report.blocks.at(index - 1).kind == "heading"
  if opens-section and data.kind == "text" { block(sticky: true, show-block(data)) } else { show-block(data) }
}

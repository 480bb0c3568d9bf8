"""What `--explain` found."""

from pjmrate.reports.render.document import Block, Column, Heading, Table, Text
from pjmrate.studies.check.explain import CELLS_FOR_A_CHANGE, Explanation

_MOST_FITS = 10


def explanation_blocks(explanation: Explanation) -> list[Block]:
    best = explanation.best
    blocks: list[Block] = [Heading("Explanation"), Text(conclusion(explanation))]
    if best.changes or (explanation.most_changes and not (explanation.fits or explanation.likelier)):
        fits = explanation.fits[:_MOST_FITS] or [best]
        rows = [(", ".join(fit.changes) or "no change", fit.worst_amps, fit.rms_amps) for fit in fits]
        blocks.append(Table("", [Column("Changes"), Column("Worst (A)", 1), Column("RMS (A)", 2)], rows))
    if best.mistyped:
        slips = [(cell.place, cell.amps, ours) for cell, ours in best.mistyped]
        blocks.append(
            Table("Probably mistyped", [Column("Place"), Column("Legacy (A)"), Column("Should be (A)")], slips)
        )
    return blocks


def conclusion(explanation: Explanation) -> str:
    fits, slips, most = explanation.fits, len(explanation.best.mistyped), explanation.most_changes
    too_few = f"each changed setting needs {CELLS_FOR_A_CHANGE} different cells, and there are {explanation.cells}"
    if explanation.likelier:
        return f"No settings are offered, since a wrong label is likelier: {'; '.join(explanation.likelier)}."
    if not fits and not most and explanation.limited_by_cells:
        return f"Too few cells to tell a different setting from a mistyped cell: {too_few}."
    if not fits:
        limit = f" Too few cells to try more: {too_few}." if explanation.limited_by_cells else ""
        return (
            f"No set of up to {most} changed settings reproduces the table.{limit} The nearest is shown; it is not "
            "an explanation."
        )
    but = f", but for {'one cell that looks' if slips == 1 else f'{slips} cells that look'} mistyped" * bool(slips)
    if not fits[0].changes:
        return f"The present settings already reproduce the table to its rounding{but}."
    if len(fits) > 1:
        return (
            f"{len(fits)} sets of changes fit equally well{but}: the table cannot tell them apart. The roundest "
            "values come first."
        )
    return f"One set of changes reproduces the table to its rounding{but}."

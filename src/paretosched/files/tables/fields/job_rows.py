"""From a grid to jobs: find the table, choose its rows, read their fields, and keep their other columns."""

from dataclasses import replace

from paretosched.files.options import Loaded, ShopNames, TableOptions
from paretosched.files.sight import Sight
from paretosched.files.tables.fields.carried import carry_columns
from paretosched.files.tables.fields.chosen_rows import choose_rows
from paretosched.files.tables.fields.finished_work import offering_to_skip, warnings_of_finished_work
from paretosched.files.tables.fields.job_layout import find_jobs
from paretosched.files.tables.fields.jobs import read_job_fields
from paretosched.files.tables.layout.finding import GridFinder
from paretosched.files.tables.remarks import Remarks
from paretosched.files.tables.schema import Choices


def read_job_rows(
    grid_for: GridFinder, choices: Choices, shop: ShopNames, options: TableOptions, remarks: Remarks
) -> Loaded:
    sight = options.sight or Sight()
    sight.layout, machine_columns = find_jobs(grid_for, choices, shop, remarks.notes)
    sight.chosen = layout = choose_rows(sight.layout, options, remarks)
    with offering_to_skip(layout, options):
        loaded = read_job_fields(layout, machine_columns, shop, options, remarks)
    assert loaded.places is not None
    lines = loaded.places.rows - layout.grid.naming[1]
    carry_columns(layout, lines, loaded.jobs)
    warnings = (*loaded.warnings, *warnings_of_finished_work(layout, lines, options))
    return replace(loaded, warnings=tuple(dict.fromkeys(warnings)))

"""Write one table, as CSV and as HTML."""

from vlfwf.steps.job import Job
from vlfwf.storage.atomic import write_text
from vlfwf.storage.cases import read_cases
from vlfwf.storage.spreadsheet import write_csv
from vlfwf.tables import design, paper, published
from vlfwf.tables.page import table_page


def run(job: Job) -> None:
    [path] = job.inputs["cases"]
    cases, drive_v = read_cases(path), job.settings["study"]["drive_v"]
    table = {
        "summary": lambda: design.best_and_worst(cases),
        "attitudes": lambda: design.attitudes(cases),
        "waves": lambda: design.waves(cases),
        "table1": lambda: paper.table1(cases, path, drive_v),
        "table2": lambda: paper.table2(cases),
        "table1_comparison": lambda: paper.comparison(
            paper.table1(cases, path, drive_v), published.TABLE_1
        ),
        "table2_comparison": lambda: paper.comparison(
            paper.table2(cases), paper.published_table2()
        ),
    }[job.settings["name"]]()
    csv_path, page_path = job.outputs
    write_csv(csv_path, table)
    write_text(
        page_path, table_page(table, job.settings["title"], job.settings["caption"], csv_path.name)
    )

"""Write the summary, the tables and the Touchstone files."""

from vlfwf.steps.job import Job
from vlfwf.storage import products
from vlfwf.storage.cases import read_cases
from vlfwf.storage.spreadsheet import write_csv
from vlfwf.tables import design, paper, published
from vlfwf.tables.page import table_page
from vlfwf.tables.summary import summary_text
from vlfwf.tables.touchstone import write_sweeps


def run(job: Job) -> None:
    path, study = job.folder.path / "cases.nc", job.settings["study"]
    cases, drive_v = read_cases(path), job.settings["study"]["drive_v"]
    tables = {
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
    }
    for name in products.choose_tables(study):
        table, about = tables[name](), products.TABLES[name]
        write_csv(job.out / "tables" / f"{name}.csv", table)
        page = table_page(table, about.title, about.caption, f"{name}.csv")
        (job.out / "tables" / f"{name}.html").write_text(page, encoding="utf-8")
    (job.out / "summary.txt").write_text(summary_text(cases, drive_v), encoding="utf-8")
    if 0 < products.touchstone_files(study, len(cases)) <= products.MOST_TOUCHSTONE_FILES:
        write_sweeps(job.out / "touchstone", cases)

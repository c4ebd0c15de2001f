"""Does a kernel grow when its lesson is run again and again? ``python run.py bench rerunning``."""

import burstviz as bv
from tools import lab, lessons

from .sliders import kernel_megabytes

if __name__ == "__main__":
    (lesson,), rows = lessons.find(["06"]), []
    with lab.jupyterlab([lesson]) as session, session.notebook(lesson.name) as page:
        for run in range(1, 11):
            lab.run_all(page)
            rows.append((run, kernel_megabytes()))
    print(bv.Table(["after Run All number", "kernel MB"], rows, title=lesson.stem))

"""A lesson as a page of Markdown, by running it."""

import ast
import contextlib
import io
import re
from html import escape
from pathlib import Path
from typing import Any

import nbformat

from burstviz.explore import Explorer

from . import frames

NEEDS_PYTHON = (
    '<p class="needs-python">{} needs Python: <a href="{}" download>get the notebook</a>.</p>'
)


def page(lesson: Path, pictures: Path) -> str:
    """The page's text. Its pictures, and the script that lists them, are saved in ``pictures``."""
    variables: dict[str, Any] = {"__name__": "__main__"}
    root, notebook = f"pictures/{lesson.stem}", f"notebooks/{lesson.name}"
    parts, explorers = [], []
    for number, cell in enumerate(nbformat.read(lesson, 4).cells):
        tags = cell.metadata.get("tags", [])
        if cell.cell_type != "code":
            parts += [] if "notebook-only" in tags else [cell.source]
            continue
        before = [x for x in variables.values() if isinstance(x, Explorer)]
        printed, value = _run(cell.source, f"{lesson.stem}, cell {number}", variables)
        if "notebook-only" in tags:
            parts += [NEEDS_PYTHON.format("Uploading a file", notebook)] * ("upload" in cell.source)
            continue
        code = f"````python\n{cell.source}\n````"
        folded = f'<details class="code"><summary>Code</summary>\n\n{code}\n\n</details>'
        made = [x for x in variables.values() if isinstance(x, Explorer) and x not in before]
        if "exercise" in tags:
            parts += [folded, NEEDS_PYTHON.format("Checking your answer", notebook)]
        elif not made:
            parts += [code if "show-code" in tags else folded, *_outputs(printed, value)]
        for explorer in made:
            html, data = frames.figure(explorer, cell.metadata.get("try", []), pictures, root)
            if data:
                html = f'<figure class="explorer" data-frames="{len(explorers)}">{html}</figure>'
                explorers.append(data)
            game = [NEEDS_PYTHON.format("Playing this game", notebook)] * frames.is_game(explorer)
            parts += [html, *game, folded]
    (pictures / "frames.js").write_text(frames.script(explorers), encoding="utf-8")
    return "\n\n".join([*parts, f'<script defer src="{root}/frames.js"></script>'])


def _run(source: str, name: str, variables: dict[str, Any]) -> tuple[str, Any]:
    """What a cell prints, and the value of its last line."""
    tree, printed = ast.parse(source), io.StringIO()
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    with contextlib.redirect_stdout(printed):
        exec(compile(tree, name, "exec"), variables)
        value = last and eval(compile(ast.Expression(last.value), name, "eval"), variables)
    return printed.getvalue(), value


def _outputs(printed: str, value: Any) -> list[str]:
    if hasattr(value, "_repr_markdown_"):
        shown, plain = [value._repr_markdown_()], printed
    elif hasattr(value, "_repr_html_"):
        html = re.sub(r"\$([^$<>]+)\$", r'<span class="math">\\(\1\\)</span>', value._repr_html_())
        shown, plain = [f'<div class="result" tabindex="0">{html}</div>'], printed
    else:
        shown, plain = [], printed + ("" if value is None else repr(value))
    return [f'<pre class="result">{escape(plain.rstrip())}</pre>'] * bool(plain) + shown

"""A literal result, as the Python interface gives it."""

from __future__ import annotations

import re
from typing import Any

from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Name
from mechsolve.results.answer import Answer, Result, Step


class Formula:
    """A literal result. It prints as the command line does, and renders in a notebook."""

    def __init__(self, result: Result) -> None:
        assert result.formula is not None
        self._result, self._tree = result, result.formula

    @property
    def plain(self) -> str:
        """In the formula language, ready to paste back."""
        return plain(self._tree)

    @property
    def latex(self) -> str:
        from mechsolve.output.formulas.latex import latex

        return latex(self._tree)

    @property
    def where(self) -> dict[str, Formula]:
        """The intermediate variables of a law, each in the inputs and the earlier ones."""
        return {name: Formula(Result(Name(name), tree)) for name, tree in self._result.where}

    @property
    def valid_when(self) -> list[str]:
        """The conditions under which it holds, in the formula language."""
        return list(map(plain, self._result.valid_when))

    @property
    def remark(self) -> str:
        """What else qualifies it, such as "up to whole turns"; or nothing."""
        return Step(self._result.remark).spelled(plain)

    def to_sympy(self) -> Any:
        """Names and unit vectors become symbols."""
        from mechsolve.output.formulas.sympy_form import to_sympy

        return to_sympy(self._tree)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __repr__(self) -> str:
        from mechsolve.output.answer_formats import as_text

        return as_text(Answer([self._result]), unicode=True, width=99)

    def _repr_markdown_(self) -> str:
        """Notebooks prefer this, and would show the escapes of LaTeX in a remark's words."""
        from mechsolve.output.notebook_markdown import as_markdown

        return as_markdown(Answer([self._result]))

    def _repr_latex_(self) -> str:
        from mechsolve.output.answer_formats import as_latex

        # With its conditions, and each displayed formula between the dollars that notebooks read.
        text = as_latex(Answer([self._result]))
        return re.sub(r"(?ms)^\\\[ (.*?) \\\]$", r"$$\1$$", text)

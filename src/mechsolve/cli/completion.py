"""What a shell offers for a file. Without these, turning completion on would stop it for files."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import click
    from click.shell_completion import CompletionItem


def any_file(ctx: click.Context, param: click.Parameter, begun: str) -> list[CompletionItem]:
    """Leave it to the shell, which knows how to quote a name and to enter a folder."""
    from click.shell_completion import CompletionItem

    return [CompletionItem(begun, type="file")]


def any_mechanism(ctx: click.Context, param: click.Parameter, begun: str) -> list[CompletionItem]:
    """The user's files; or, if none starts this way, the bundled mechanisms that do."""
    from glob import escape, glob

    from click.shell_completion import CompletionItem

    from mechsolve.description.bundled import bundled_names

    names = [name for name in bundled_names() if name.startswith(begun)]
    if names and not glob(escape(begun) + "*"):
        return [CompletionItem(name) for name in names]
    return any_file(ctx, param, begun)

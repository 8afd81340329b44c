"""Click's own messages that our commands can show, listed so that the catalogue holds them.

Click looks them up through `gettext` and fills their fields itself, hence the `...`. Each has to
be spelled exactly as in click's source.
"""

from mechsolve.messages.catalogue import Message, Plural

CLICK_MESSAGES = (
    Message("Usage:"),
    Message("Options"),
    Message("Commands"),
    Message("required"),
    Message("Aborted!"),
    Message("Error: {message}", message=...),
    Message("Try '{command} {option}' for help.", command=..., option=...),
    Message("Missing command."),
    Message("Missing argument"),
    Message("Missing option"),
    Message("Choose from:\n\t{choices}", choices=...),
    Message("No such command {name!r}.", name=...),
    Message("No such option {name!r}.", name=...),
    Message("No such option: {name}", name=...),  # older releases of click
    Message("Option {name!r} does not take a value.", name=...),
    Message("Invalid value: {message}", message=...),
    Message("Invalid value for {param_hint}: {message}", param_hint=..., message=...),
    Message("{value!r} is not a valid {number_type}.", value=..., number_type=...),
    Message("{value} is not in the range {range}.", value=..., range=...),
    Plural(
        "Did you mean {possibility}?",
        "(Did you mean one of: {possibilities}?)",
        1,
        possibility=...,
        possibilities=...,
    ),
    Plural(
        "Got unexpected extra argument ({args})",
        "Got unexpected extra arguments ({args})",
        1,
        args=...,
    ),
    Plural(
        "Option {name!r} requires an argument.",
        "Option {name!r} requires {nargs} arguments.",
        1,
        name=...,
        nargs=...,
    ),
    Plural(
        "{value!r} is not {choice}.",
        "{value!r} is not one of {choices}.",
        1,
        value=...,
        choice=...,
        choices=...,
    ),
)

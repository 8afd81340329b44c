"""What to say of the stability of an equilibrium."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Plural, joined
from mechsolve.numeric.dynamics.stability import Spectrum, Stability
from mechsolve.results.answer import Step, bullet


def verdict(found: Spectrum, drifting: Sequence[str], in_numbers: bool) -> Iterator[Step]:
    """The stability, the coordinates that nothing brings back, and the modes that grow or decay."""
    sentences = {
        Stability.ASYMPTOTIC: Message("The equilibrium is stable: small motions die out."),
        Stability.OSCILLATING: Message(
            "The equilibrium is stable to the first order: small motions do not grow."
        ),
        Stability.UNSTABLE: Message("The equilibrium is unstable: a small motion grows."),
        Stability.NEUTRAL: Message("The equilibrium is neutral: no pose is special."),
        Stability.UNDECIDED: Message(
            "The first order does not tell whether the equilibrium is stable."
        ),
    }
    yield Step(sentences[found.stability])
    for root in found.roots[::-1] if in_numbers else ():
        if root.imag > 0 and root.real:
            text = Message(
                "an oscillation at {frequency:.6g} rad/s, with a damping ratio of {ratio:.6g}",
                frequency=root.imag,
                ratio=-root.real / abs(root),
            )
        elif root.real > 0 and not root.imag:
            text = Message("a growth with a time constant of {time:.6g} s", time=1 / root.real)
        elif root.real and not root.imag and found.stability is not Stability.UNSTABLE:
            text = Message("a decay with a time constant of {time:.6g} s", time=-1 / root.real)
        else:
            continue
        yield Step(bullet(text))
    if drifting and found.stability is not Stability.NEUTRAL:
        words = Plural(
            "Nothing brings {names} back: it may drift.",
            "Nothing brings {names} back: they may drift.",
            len(drifting),
            names=joined(", ", list(map(t.Name, drifting))),
        )
        yield Step(words)

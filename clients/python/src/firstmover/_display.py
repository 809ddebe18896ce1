"""A result as one line, and as a notebook shows it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result

_MOST_ROWS = 20
_LONGEST_FRACTION = 10**9

# Notebooks typeset what stands between dollar signs or after a backslash, except in these classes.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"
_TEXT = 'style="text-align:left"'


def brief(number: Fraction) -> str:
    """Six digits, with the fraction beside them if it is short and says more."""
    rounded = f"{float(number):.6g}"
    is_short = max(abs(number.numerator), number.denominator) < _LONGEST_FRACTION
    return f"{rounded} ({number})" if is_short and Fraction(rounded) != number else rounded


def counted(count: int, noun: str, plural: str = "") -> str:
    digits = str(count) if count < 10**12 else f"{Decimal(count):.3g}"
    return f"{digits} {noun if count == 1 else plural or noun + 's'}"


def headings(result: Result) -> tuple[str, str]:
    """Those of the coverage as CSV."""
    return ("target", "coverage") if result.game_type == "security" else ("action", "probability")


def _verdict(result: Result) -> str:
    if result.value is not None:
        edge = ", not attained" if result.attained is False else ""
        return f"{result.termination}: value {brief(result.value)}{edge}"
    if result.termination == "no_equilibrium":
        return result.termination
    low = "-inf" if result.lower_bound is None else f"{result.lower_bound:.6g}"
    high = "inf" if result.upper_bound is None else f"{result.upper_bound:.6g}"
    return f"{result.termination}: value from {low} to {high}"


def line(result: Result) -> str:
    parts = [_verdict(result)]
    if result.strategy is not None:
        parts.append(counted(len(result.strategy), headings(result)[0]))
    if result.deployments is not None:
        parts.append(counted(len(result.deployments), "deployment"))
    if result.warnings:
        parts.append(counted(len(result.warnings), "warning"))
    return f"<Result {'; '.join(parts)}>"


def page(result: Result) -> str:
    """Only `_paragraph` and `_table` put text in, and both escape it."""
    parts = [_paragraph(_verdict(result).replace("_", " ").capitalize(), strong=True)]
    parts += [_paragraph(f"Warning: {one.message}") for one in result.warnings]
    if result.strategy_value is not None:
        cost = "" if result.cost is None else f", after a cost of {brief(result.cost)}"
        parts.append(
            _paragraph(f"{result.names.leader} gets {brief(result.strategy_value)}{cost}:")
        )
    if result.strategy is not None:
        shares = zip(result._strategy_names(), result.strategy, strict=True)
        parts.append(_shares(headings(result), list(shares)))
    if result.deployments is not None:
        days = [
            (
                "; ".join(f"{one.resource}: {one.schedule}" for one in day.assignments),
                day.probability,
            )
            for day in result.deployments
        ]
        named = [(units or "all idle", chance) for units, chance in days]
        parts.append(_shares(("deployment", "probability"), named))
    if result.names.response is not None:
        answers = list(zip(result.names.followers, result.names.response, strict=True))
        parts.append(_table(("follower", "answer"), answers[:_MOST_ROWS], len(answers)))
    parts.append(_paragraph(" ".join(result.description)))
    return f'<div class="{_NO_MATHS}">{"".join(parts)}</div>'


def _shares(header: tuple[str, str], shares: list[tuple[str, Fraction]]) -> str:
    """All in their order if they fit, and otherwise the largest."""
    count = len(shares)
    if count > _MOST_ROWS:
        shares = sorted(shares, key=lambda pair: -float(pair[1]))[:_MOST_ROWS]
    return _table(header, [(name, f"{float(share):.6g}") for name, share in shares], count)


def _paragraph(text: str, *, strong: bool = False) -> str:
    return f"<p><strong>{escape(text)}</strong></p>" if strong else f"<p>{escape(text)}</p>"


def _table(header: Sequence[str], rows: Sequence[Sequence[str]], count: int) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        return (
            "<tr>" + "".join(f"<{tag} {_TEXT}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
        )

    rest = [[f"… and {count - len(rows)} more", ""]] if count > len(rows) else []
    body = "".join(row("td", cells) for cells in [*rows, *rest])
    return f"<table><thead>{row('th', header)}</thead><tbody>{body}</tbody></table>"

"""Evaluates the formulas of a case file on arrays, by our own parser: nothing in them is run."""

from __future__ import annotations

import math
import re
from functools import reduce
from typing import Any, Callable

import numpy as np

from .base import BadInput

Function = Callable[..., Any]


def power(a: Any, b: Any) -> Any:
    return np.where(b == 2, np.multiply(a, a), np.power(a, b))


def modulo(a: Any, b: Any) -> Any:
    """Not numpy's, which rounds otherwise, and so may land on the other side of a jump."""
    rest = a - b * np.floor(np.divide(a, b))
    return np.where(np.where(b > 0, rest < 0, rest > 0), 0.0, rest)


def nearest_whole(a: Any) -> Any:
    """Halves go away from zero."""
    return np.copysign(np.trunc(np.abs(a)) + (np.abs(a - np.trunc(a)) >= 0.5), a)


# Each agrees with source/base/formula_operations.cc, also where an argument is not a number.
FUNCTIONS: dict[str, Function] = {
    **{name: getattr(np, name) for name in
       "sin cos tan sinh cosh tanh exp log log2 log10 sqrt cbrt abs floor ceil hypot".split()},
    **{"a" + name: getattr(np, "arc" + name) for name in "sin cos tan sinh cosh tanh tan2".split()},
    "ln": np.log,
    "pow": power,
    "mod": modulo,
    "sign": lambda a: 1.0 * (a > 0) - 1.0 * (a < 0),
    "sech": lambda a: 1 / np.cosh(a),
    "round": nearest_whole,
    "erf": np.vectorize(math.erf),
    "erfc": np.vectorize(math.erfc),
    "min": lambda *values: reduce(lambda a, b: np.where(b < a, b, a), values),
    "max": lambda *values: reduce(lambda a, b: np.where(a < b, b, a), values),
    "if": np.where,
}

CHOICE, EITHER, BOTH, COMPARISON, SUM, PRODUCT, POWER = range(7)
OPERATORS: dict[str, tuple[int, Function]] = {
    "|": (EITHER, np.logical_or), "&": (BOTH, np.logical_and),
    "<": (COMPARISON, np.less), "<=": (COMPARISON, np.less_equal),
    ">": (COMPARISON, np.greater), ">=": (COMPARISON, np.greater_equal),
    "==": (COMPARISON, np.equal), "!=": (COMPARISON, np.not_equal),
    "+": (SUM, np.add), "-": (SUM, np.subtract),
    "*": (PRODUCT, np.multiply), "/": (PRODUCT, np.divide), "^": (POWER, power),
}
SPELLINGS = {"**": "^", "&&": "&", "||": "|", "≤": "<=", "≥": ">=", "–": "-", "−": "-", "×": "*",
             "·": "*", "\u200b": "", "\ufeff": ""}
TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?|\w+|[<>=!]=|\S")


class Parser:
    """Computes as it reads, by precedence climbing."""

    def __init__(self, text: str, symbols: dict[str, Any]) -> None:
        for spelling, usual in SPELLINGS.items():
            text = text.replace(spelling, usual)
        self.unread: list[str] = ["", *reversed(TOKEN.findall(text))]
        self.symbols = symbols

    def take(self, token: str) -> bool:
        found = self.unread[-1] == token
        if found:
            self.unread.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.take(token):
            raise ValueError(f"unexpected '{self.unread[-1]}'")

    def expression(self, lowest: int = CHOICE) -> Any:
        value = self.operand()
        while self.unread[-1] in OPERATORS and OPERATORS[self.unread[-1]][0] >= lowest:
            rank, function = OPERATORS[self.unread.pop()]
            value = 1.0 * function(value, self.expression(min(rank + 1, POWER)))
        if lowest == CHOICE and self.take("?"):
            chosen = self.expression()
            self.expect(":")
            return np.where(value, chosen, self.expression())
        return value

    def operand(self) -> Any:
        token = self.unread.pop()
        if token in ("+", "-"):
            return (-1 if token == "-" else 1) * self.expression(POWER)
        if token == "(":
            return self.arguments()[0]
        if re.match(r"[\d.]", token):
            return float(token.lower().replace("d", "e"))
        if self.take("("):
            return FUNCTIONS[token.lower()](*self.arguments())
        return math.pi if token.lower() in ("pi", "π") else self.symbols[token]

    def arguments(self) -> list[Any]:
        values = [self.expression()]
        while self.take(","):
            values.append(self.expression())
        self.expect(")")
        return values


def evaluate(formulas: str, constants: str, variables: dict[str, Any]) -> list[Any]:
    """The value of each formula in `formulas`, with `constants` as in "a = 1, b = 2*a"."""
    symbols = dict(variables)
    values = []
    try:
        with np.errstate(all="ignore"):  # as in the branch of an `if` that is not taken
            parser = Parser(constants, symbols)
            while not parser.take(""):
                if not parser.take(",") and not parser.take(";"):
                    name = parser.unread.pop()
                    parser.expect("=")
                    symbols[name] = parser.expression()
            parser = Parser(formulas, symbols)
            while not parser.take(""):
                if not parser.take(";"):
                    values.append(parser.expression())
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise BadInput(f"the formula cannot be evaluated ({error})") from None
    return values

"""The choices that settle an ambiguous input."""

import re
from dataclasses import dataclass, replace
from typing import Any, Literal

from drsp_alg.errors import InputError

_DIRECTIVE = re.compile(r'(?m)^\ufeff?(?:[#%] *drsp:|\{? *"drsp": *")([^"\n]*)')


@dataclass(frozen=True)
class ReadOptions:
    """Each field left at None is inferred from the input. See docs/reading.md."""

    zero: Literal["symbol", "number"] | None = None
    numbers: bool | None = None
    header: bool | None = None
    labels: bool | None = None
    shape: tuple[int, int] | None = None
    real: tuple[str, ...] | None = None
    imaginary: str | None = None
    encoding: str | None = None
    pick: int | None = None

    def __post_init__(self) -> None:
        if self.zero not in (None, "symbol", "number"):
            raise InputError(f"zero must be 'symbol' or 'number', got {self.zero!r}")
        if self.imaginary not in (None, "i", "j", "I", "none"):
            raise InputError(f"imaginary must be i, j, I or none, got {self.imaginary!r}")
        if self.shape is not None and (len(self.shape) != 2 or min(self.shape) < 1):
            raise InputError(f"shape must be two positive integers, got {self.shape!r}")
        if self.pick is not None and (type(self.pick) is not int or self.pick < 0):
            raise InputError(f"pick must be a whole number, from 0, got {self.pick!r}")
        if isinstance(self.real, str):
            raise InputError(f"real must be a list of names, got {self.real!r}")

    def directive(self) -> str:
        """These options as the text that `with_directive` finds after ``drsp:``."""
        settings = []
        for name, value in vars(self).items():
            if isinstance(value, bool):
                settings.append(f"{name}={'yes' if value else 'no'}")
            elif name == "shape" and value:
                settings.append("shape={}x{}".format(*value))
            elif value is not None:
                settings.append(f"{name}={value if isinstance(value, str) else '/'.join(value)}")
        return " ".join(settings)

    def with_directive(self, text: str) -> "ReadOptions":
        """Fill the open choices from a comment such as ``# drsp: zero=symbol``."""
        match = _DIRECTIVE.search(text, 0, 2**16)
        settings: dict[str, Any] = {}
        for setting in match[1].split() if match else []:
            name, _, value = setting.partition("=")
            if name in ("numbers", "header", "labels") and value in ("yes", "no"):
                settings[name] = value == "yes"
            elif name in ("zero", "imaginary", "shape"):
                settings[name] = parse_shape(value) if name == "shape" else value
            elif name == "real":
                settings[name] = tuple(filter(None, value.split("/")))
            else:
                raise InputError(f"{setting[:40]!r} after drsp: is not a setting of the reader")
        return replace(self, **{k: v for k, v in settings.items() if getattr(self, k) is None})


def parse_shape(text: str) -> tuple[int, int]:
    """Rows and columns from text such as ``8x4``."""
    sizes = [size.strip() for size in text.lower().replace("×", "x").replace(",", "x").split("x")]
    if len(sizes) != 2 or not all(size.isdecimal() and len(size) < 10 for size in sizes):
        raise InputError(f"--shape must be ROWSxCOLUMNS, such as 8x4, got {text!r}")
    return int(sizes[0]), int(sizes[1])

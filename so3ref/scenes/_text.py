"""Numbers as they are written in a picture."""

import math

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def superscript(power: int) -> str:
    """An integer in raised digits."""
    return str(power).translate(_RAISED)


def format_number(value: float, digits: int) -> str:
    """With `digits` decimals, a true minus sign and no "−0.00". Huge numbers get an exponent."""
    if not abs(value) < 1e6:
        return format_scientific(value)
    return f"{value:z.{digits}f}".replace("-", "−")


def format_scientific(value: float) -> str:
    """Such as 2.2×10⁻¹⁶."""
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "∞" if value > 0 else "−∞"
    mantissa, power = f"{value:.1e}".split("e")
    return mantissa.replace("-", "−") + (f"×10{superscript(int(power))}" if int(power) else "")

from .row_writer import format_line, without_formula

__all__ = ["format_line", "without_formula"]

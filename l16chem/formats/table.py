from .table_records import SAMPLE_ROWS

__all__ = ["SAMPLE_ROWS"]

"""The process datasheet, as an xlsx workbook."""

"""Helpers for the tests of tables."""

import csv
import io

import openpyxl
import pytest
from duties import PRODUCTION

GAS, LIQUID = "fluids.gas_standard_flow [Sm3/s]", "fluids.liquid_flow [m3/s]"
PRESSURE = "fluids.pressure [Pa]"


def run_batch(cli, path, *options, status=0):
    """The output's rows, and what was said on standard error."""
    done = cli(
        "batch", path, "--base", PRODUCTION, "--keys", "fluids.pressure", *options, status=status
    )
    text = done.stdout_bytes.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline=""))), done.stderr


def duties(rows):
    """Each row's barg, Sm3/d of gas and m3/h of liquid, as they were sized; None for an error."""
    return [
        None
        if row["status"] == "error"
        else pytest.approx(
            (
                float(row[PRESSURE]) / 1e5 - 1.01325,
                float(row[GAS]) * 86400,
                float(row[LIQUID]) * 3600,
            )
        )
        for row in rows
    ]


def workbook(**sheets):
    """A workbook with these rows in each sheet, yet to be saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book

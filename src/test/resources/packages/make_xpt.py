"""Writes the pyreadstat-* files of this folder: python make_xpt.py"""

from datetime import date, datetime

import pandas as pd
import pyreadstat

plain = pd.DataFrame(
    {
        "size": [1.5, -2.25e10, None, 7],
        "town": ["Zürich", "São Paulo", "", "Besançon"],
        "day": [date(2024, 2, 29), date(1959, 12, 31), None, date(1970, 1, 1)],
        "moment": [
            datetime(2024, 2, 29, 13, 45, 10),
            datetime(1959, 12, 31, 23, 59, 59),
            None,
            datetime(1970, 1, 1),
        ],
        "gaps": [None, 3, None, None],
    }
)
pyreadstat.write_xport(plain, "pyreadstat-5.xpt", table_name="TOWNS", file_format_version=5)

plain["a_rather_long_name"] = [0.1, 1e-60, 0, -1 / 3]
pyreadstat.write_xport(
    plain,
    "pyreadstat-8.xpt",
    table_name="TOWNS_OF_THE_WORLD",
    file_format_version=8,
    column_labels={"size": "A label that is too long for the forty bytes of version 5"},
    variable_format={"gaps": "A_LONG_FORMAT8."},
)

# Rows of 8 bytes and of 2, so that the blanks at the file's end are as long as several rows.
pyreadstat.write_xport(
    pd.DataFrame({"x": [1, 2, 3, 4, 0.5]}), "pyreadstat-narrow.xpt", file_format_version=5
)
pyreadstat.write_xport(
    pd.DataFrame({"s": ["ab", "", "c"]}), "pyreadstat-text.xpt", file_format_version=5
)

import sys

import pandas

sales = pandas.read_csv(sys.argv[1], usecols=["time", "amount"], parse_dates=["time"])
sales.resample("D", on="time")["amount"].sum().to_csv(sys.stdout, date_format="%Y-%m-%d")

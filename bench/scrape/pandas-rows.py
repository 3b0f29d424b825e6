import hashlib
import sys

import pandas

# Without the converter, extension 0042 would become the number 42.
[table] = pandas.read_html(sys.argv[1], flavor="lxml", encoding="utf-8", converters={"Ext": str})
if "--csv" in sys.argv:
    table.to_csv(sys.stdout, index=False)
else:
    digest = hashlib.sha1()
    for row in table.values.tolist():
        digest.update(("\t".join(row) + "\n").encode())
    print(digest.hexdigest())

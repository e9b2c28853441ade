"""A register whose every text would mean something to some output."""

from tests.helpers import TANK, grid, write_xlsx

NAMES = ["<script>", "=1+1", "{{7*7}}", "[red]", "$x$", '"><img src=x>', "</script><blink>", "{=2+2}", "{subject}&amp;"]
TEXT = "<blink>{{7*7}}[/red]"


def hostile_register(folder):
    place = {"latitude": 47, "product": TEXT, "bund": TEXT, TEXT: 1}
    tanks = [TANK | place | {"id": name, "longitude": 2 + number / 1000} for number, name in enumerate(NAMES)]
    sheets = {
        "Tanks": tanks,
        "Site": [{"key": "name", "value": TEXT}],
        "Products": [{"name": TEXT, "like": "diesel"}],
        "Studies": [{"subject": NAMES[0], "check": "boilover", "sei_m": 90, "reference": TEXT}],
        "Surroundings": [{"name": TEXT, "latitude": 47.0005, "longitude": 2, "persons": 50}],
        "Waivers": [{"subject": NAMES[1], "check": "boilover", "reason": TEXT, "owner": TEXT, "expires": "2099-01-01"}],
    }

    def as_text(book):
        for cell in (cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"):
            cell.data_type = "s"

    return write_xlsx(folder / "site.xlsx", {name: grid(rows) for name, rows in sheets.items()}, as_text)

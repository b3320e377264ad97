"""Keys for the landfill's waste and gas, and for the facility's annual totals."""

from assembler.project.schema import Amount, Choice, Day, File, Key, Many, Named, Table, Text, Whole

OLDEST_WASTE = 200  # years


def mass(label: str, example: str, note: str = "", required: bool = False) -> Amount:
    """A mass of waste, held in megagrams."""
    return Amount(label, f'"{example}"', note, required, unit="Mg", least=0, most=1e10)


def rate_constant(label: str, note: str, required: bool = False) -> Amount:
    """A first-order decay constant."""
    return Amount(label, '"0.03 /yr"', note, required, unit="1/yr", above=0, most=1)


def _age(label: str, note: str = "", date_key: str = "opened") -> Amount:
    note = f"At the end of the reporting year. {note}".strip()
    return Amount(label, '"9 yr"', note, unit="yr", least=0, most=OLDEST_WASTE, date_key=date_key)


_SECTION: dict[str, Key] = {
    "name": Text("Name of the section", '"Cell 1"'),
    "mass": mass("Waste in the section", "100000 Mg", required=True),
    "nondegradable": mass("Nondegradable waste in the section", "5000 Mg", "Subtracted from `mass`."),
    "age": _age("Age of the section"),
    "opened": Day("Date the section opened", "1991-03-01", "Instead of `age`."),
}

_FORECAST: dict[str, Key] = {
    "method": Choice("Forecast method", note="Default ap-42.", options=("ap-42", "landgem-3.03")),
    "k": rate_constant("Methane generation rate constant", "Replaces AP-42's. Never used for the NMOC rule."),
    "methane_potential": Amount(
        "Methane generation potential", '"100 m3/Mg"', "Replaces AP-42's.", unit="m3/Mg", above=0, most=1000
    ),
    "until": Whole("Last year of the forecast", "2060", "Default 30 years on.", least=1850, most=2300),
}

_LANDFILL: dict[str, Key] = {
    "year": Whole("Reporting year", "2025", least=1850, most=2200),
    "waste": File("Waste records", '"inputs/waste.csv"', "A table of year and mass: CSV, tab-separated text or xlsx."),
    "sections": Many("Sections", each=Table("Section", keys=_SECTION)),
    "mass": mass(
        "Waste with no yearly record", "525000 Mg", "Beside `waste` or `sections`, only what came before them."
    ),
    "nondegradable": mass("Nondegradable waste", "5000 Mg", "Subtracted from `mass`."),
    "age": _age("Age of the landfill"),
    "opened": Day("Date of first waste", "1987-01-01", "Instead of `age`."),
    "closed": Day("Date of last waste", "2030-12-31", "Past or planned."),
    "time_since_closure": _age("Time since closure", "Instead of `closed`.", "closed"),
    "capacity": mass("Design capacity by mass", "3000000 Mg"),
    "capacity_volume": Amount("Design capacity by volume", '"4000000 m3"', unit="m3", above=0, most=1e10),
    "acceptance_rate": Amount(
        "Future acceptance rate", '"50000 Mg/yr"', "For the years after the records.", unit="Mg/yr", least=0, most=1e8
    ),
    "precipitation": Amount(
        "Annual precipitation",
        '"38 in"',
        "The 30-year mean. Under 25 in gives the dry-climate k.",
        unit="in",
        other_units=("in/yr",),
        least=0,
    ),
    "collection_efficiency": Amount(
        "Collection efficiency", '"75 %"', "Default 75 % where a source burns gas.", unit="%", least=0, most=100
    ),
    "gas_temperature": Amount("Gas temperature", '"25 degC"', "Default 25 degC.", unit="K", least=253, most=373),
    "forecast": Table("Gas forecast", keys=_FORECAST),
}

_HOURS = Amount(
    "Cap on operating hours",
    '"4000 h/yr"',
    "For annual totals. Default none.",
    unit="h",
    other_units=("h/yr",),
    least=0,
)
_WARMING = Amount("Warming potential of methane", "28", "For CO2e. Default 28.", least=1, most=200)

KEYS: dict[str, Key] = {
    "landfill": Table("Landfill", keys=_LANDFILL),
    "gas": Table("Landfill gas", keys={"warming_potential": _WARMING}),
    "sources": Named("Sources", each=Table("Source", keys={"operating_hours": _HOURS})),
}

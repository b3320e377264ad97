"""Small projects for the landfill tests."""

from tests.support import check_json, numbers, write_project

# The two worked examples of Missouri's instructions for Form 2.0L.
SECTIONS = "".join(
    f'[[landfill.sections]]\nmass = "{mass} Mg"\nage = "{age} yr"\n'
    for mass, age in ((100_000, 9), (68_640, 5.833), (87_500, 2.667))
)
ONE_MASS = 'mass = "525,000 Mg"\nage = "9 yr"\n'
RECORDS = 'waste = "waste.csv"\n'
WASTE = {2021: 50_000, 2022: 61_250, 2023: 0, 2024: 72_500, 2025: 80_000}
WASTE_CSV = "Year,Waste (Mg)\n" + "".join(f"{year},{mass}\n" for year, mass in WASTE.items())


def project(folder, package, body, date="2026-03-01", **files):
    """A project with these tables. `files` are CSV files, by name without the ending."""
    write_project(folder, f'format = 1\npackage = "{package}"\ndate = {date}\n{body}')
    for name, content in {"waste": WASTE_CSV, **files}.items():
        (folder / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def nmoc(folder, body, rule="federal", year=2025, **more):
    """What `check --json` gives for an NMOC report with this under [landfill]."""
    return check_json(project(folder, "us-nmoc", f'[landfill]\nyear = {year}\nrule = "{rule}"\n{body}', **more))


def values(checked):
    assert not errors(checked)
    return numbers(checked)


def errors(checked):
    return " ".join(f"{one['where']}: {one['message']}" for one in checked["findings"] if one["level"] == "error")

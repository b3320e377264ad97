"""The NMOC emission rate and what follows from it."""

from math import exp

import pytest
from pytest import approx

from tests.landfill.projects import ONE_MASS, RECORDS, SECTIONS, WASTE, WASTE_CSV, errors, nmoc, values
from tests.support import with_code

PER_MG = 2 * 0.05 * 170 * 4000 * 3.6e-9  # 2.448e-4, as Missouri's example prints it
LARGE = 'capacity = "2.5 million Mg"\ncapacity_volume = "2.5 million m3"\n'
APPROVED = '[landfill.tier2]\nconcentration = "{} ppmv"\napproval = "Letter 12"\ndate = 2025-05-01\n'


def giving(rate):
    """One new section whose Tier 1 rate is this."""
    return f'[[landfill.sections]]\nmass = "{rate / PER_MG!r} Mg"\nage = "0 yr"\n'


def summed(waste, year, k=0.05):
    return sum(PER_MG * k / 0.05 * mass * exp(-k * (year - placed)) for placed, mass in waste.items())


@pytest.mark.parametrize(("waste", "expected"), [(SECTIONS, 46.907), (ONE_MASS, 103.49)])
def test_missouris_examples(tmp_path, waste, expected):
    assert values(nmoc(tmp_path, waste))["landfill.nmoc"] == approx(expected, rel=5e-5)


def test_dates_are_counted_correctly_where_missouri_miscounts(tmp_path):
    dated = SECTIONS
    for age, day in (("9", "1987-01-01"), ("5.833", "1991-03-01"), ("2.667", "1994-05-01")):
        dated = dated.replace(f'age = "{age} yr"', f"opened = {day}")
    assert values(nmoc(tmp_path, dated, year=1996))["landfill.nmoc"] == approx(46.146, abs=5e-4)


def test_a_years_age_is_the_reporting_year_less_that_year(tmp_path):
    assert values(nmoc(tmp_path, RECORDS))["landfill.nmoc"] == approx(summed(WASTE, 2025))


def test_both_equations_add_where_only_some_years_are_known(tmp_path):
    found = values(nmoc(tmp_path, RECORDS + 'mass = "300000 Mg"\nopened = 2011-01-01\n'))
    earlier = 2 * 170 * 30_000 * (exp(-0.05 * 5) - exp(-0.05 * 15)) * 4000 * 3.6e-9
    assert found["landfill.nmoc"] == approx(earlier + summed(WASTE, 2025))


@pytest.mark.parametrize("closure", ["closed = 2022-12-31", 'time_since_closure = "3 yr"'])
def test_a_closed_landfill_less_its_nondegradable_waste(tmp_path, closure):
    found = values(nmoc(tmp_path, f'{ONE_MASS}nondegradable = "45000 Mg"\n{closure}\n'))
    assert found["landfill.nmoc"] == approx(2 * 170 * 80_000 * (exp(-0.15) - exp(-0.45)) * 4000 * 3.6e-9)
    assert found["landfill.projection.2026.nmoc"] == approx(found["landfill.nmoc"] * exp(-0.05))


@pytest.mark.parametrize(("rain", "k"), [("24.9 in", 0.02), ("25 in", 0.05), ("635 mm", 0.05), ("300 mm/yr", 0.02)])
def test_the_dry_climate_k(tmp_path, rain, k):
    found = values(nmoc(tmp_path, f'{RECORDS}precipitation = "{rain}"\n'))
    assert found["landfill.nmoc"] == approx(summed(WASTE, 2025, k))


@pytest.mark.parametrize(
    ("rule", "closure", "threshold"),
    [
        ("ohio", "", 50),
        ("federal", "", 34),
        ("federal", "closed = 2017-06-30\n", 34),
        ("federal", "closed = 2017-06-30\nclosure_report = 2017-09-27\n", 50),
        ("federal", "closed = 2017-06-30\nclosure_report = 2017-09-28\n", 34),
    ],
)
def test_thresholds(tmp_path, rule, closure, threshold):
    assert values(nmoc(tmp_path, 'mass = "1e6 Mg"\nage = "30 yr"\n' + closure, rule))["landfill.threshold"] == threshold


@pytest.mark.parametrize(("date", "warned"), [("2025-12-31", False), ("2026-01-01", True)])
def test_ohios_rule_is_queried_from_2026(tmp_path, date, warned):
    assert bool(with_code(nmoc(tmp_path, ONE_MASS, "ohio", date=date), "superseded-rule")) == warned


@pytest.mark.parametrize(("rate", "reached"), [(50, True), (49.9999, False)])
def test_a_rate_equal_to_the_threshold_triggers(tmp_path, rate, reached):
    found = values(nmoc(tmp_path, LARGE + giving(rate), "ohio"))
    assert found["landfill.threshold_reached"] is reached
    assert found["landfill.obligation"].startswith("Install" if reached else "Report")


def test_a_small_landfill_needs_no_controls(tmp_path):
    checked = nmoc(tmp_path, 'capacity_volume = "2.4 million m3"\n' + ONE_MASS)
    assert values(checked)["landfill.obligation"].startswith("No collection")
    assert not with_code(checked, "nmoc-threshold")


@pytest.mark.parametrize(
    ("tier_1", "tier_2", "is_open"),
    [
        (33, "", False),
        (34, "", True),
        (50, "", False),
        (80, APPROVED.format(2000), True),
        (120, APPROVED.format(2000), False),
    ],
)
def test_tier_4_is_open_from_34_to_under_50(tmp_path, tier_1, tier_2, is_open):
    found = values(nmoc(tmp_path, giving(tier_1) + tier_2))
    assert found["landfill.tier4_open"] is is_open
    assert ("Tier 4" in found["landfill.obligation"]) == is_open


def test_tier_3_uses_the_sites_k_and_concentration_but_the_inventory_does_not(tmp_path):
    checked = nmoc(tmp_path, RECORDS + APPROVED.format(1000) + '[landfill.tier3]\nk = "0.03 /yr"\n')
    found = values(checked)
    assert found["landfill.tier2.nmoc"] == approx(summed(WASTE, 2025) / 4)
    assert found["landfill.nmoc"] == approx(summed(WASTE, 2025, 0.03) / 4)
    assert found["landfill.methane"] == approx(sum(4 * mass * exp(-0.04 * (2025 - y)) for y, mass in WASTE.items()))
    assert with_code(checked, "nmoc-default")


def test_another_method_is_a_gap_without_its_approval(tmp_path):
    checked = nmoc(tmp_path, ONE_MASS + '[landfill.tier2]\nconcentration = "600 ppmv"\n')
    assert "landfill.tier2.approval" in [gap["key"] for gap in with_code(checked, "missing-detail")]


def test_the_projection_is_what_later_reports_will_give(tmp_path):
    found = values(nmoc(tmp_path, RECORDS + 'acceptance_rate = "90000 Mg/yr"\n', waste=WASTE_CSV + "2026,10000\n"))
    waste = WASTE | {2026: 10_000} | dict.fromkeys(range(2027, 2031), 90_000)
    for year in range(2021, 2031):
        placed = {y: mass for y, mass in waste.items() if y <= year}
        assert found[f"landfill.projection.{year}.nmoc"] == approx(summed(placed, year))


def test_the_year_the_threshold_is_first_reached(tmp_path):
    # 2 L R C f is 48.96 Mg/yr, so 34 is reached at t = -ln(1 - 34 / 48.96) / 0.05 = 23.7 years.
    found = values(nmoc(tmp_path, 'mass = "100000 Mg"\nage = "10 yr"\n'))
    assert found["landfill.threshold_year"] == "2039"


def test_removal_and_psd(tmp_path):
    assert values(nmoc(tmp_path, ONE_MASS))["landfill.psd"] == approx(
        1.82 * 100 * 525_000 / 9 * (1 - exp(-0.36)) * 595e-6 * 86.18 / (8.205e-5 * 1000 * 298) / 1000, rel=1e-3
    )
    removal = '[landfill.removal]\nflow = "20 m3/min"\nconcentration = "2400 ppmv"\nbasis = "carbon"\n'
    found = values(nmoc(tmp_path, ONE_MASS + removal))
    assert found["landfill.removal.nmoc"] == found["landfill.psd"] == approx(1.89e-3 * 20 * 400)
    assert found["landfill.removal.below_threshold"] is True
    assert found["landfill.obligation"].startswith("Keep")


@pytest.mark.parametrize(
    ("results", "passes"),
    [
        ('inlet = "10 lb/h"\noutlet = "0.2 lb/h"', True),
        ('inlet = "10 lb/h"\noutlet = "0.21 lb/h"', False),
        ('inlet = "10 lb/h"\noutlet = "1 lb/h"\nconcentration = "9.9 ppmv"\noxygen = "11.95 %"', True),
        ('concentration = "10 ppmv"\noxygen = "11.95 %"', False),  # 17.9 / 8.95 doubles it
    ],
)
def test_performance_test(tmp_path, results, passes):
    checked = nmoc(
        tmp_path, f'{ONE_MASS}[sources.F1]\nkind = "enclosed-flare"\n[sources.F1.performance_test]\n{results}'
    )
    assert values(checked)["sources.F1.performance_test.passes"] is passes
    assert bool(with_code(checked, "performance-test")) != passes


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("", "waste is missing"),
        ('mass = "5000 Mg"', "Age of the landfill is missing"),
        ('mass = "5000 mg"\nage = "9 yr"', "milligrams"),
        ('mass = "5000 Mg"\nage = "0 yr"', "leaves no time"),
        (ONE_MASS + "opened = 2017-01-01", "Keep one"),
        (ONE_MASS + 'nondegradable = "6e5 Mg"', "more than the mass"),
        ('mass = "5000 Mg"\nopened = 2026-01-01', "after the reporting year"),
        (RECORDS + SECTIONS, "count it twice"),
        (RECORDS + "opened = 2010-01-01", "Add the earlier waste"),
        (RECORDS + 'mass = "5000 Mg"\nage = "5 yr"', "only the waste from before"),
        (ONE_MASS + "closure_report = 2016-01-01", "to have closed"),
        (ONE_MASS + '[landfill.tier3]\nk = "0.03 /yr"', "Tier 2 concentration"),
        (ONE_MASS + '[landfill.forecast]\nmethod = "landgem-3.03"', "waste of each year"),
    ],
)
def test_what_cannot_be_is_refused_with_its_cause(tmp_path, body, cause):
    assert cause in errors(nmoc(tmp_path, body))

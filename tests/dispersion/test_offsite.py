"""The interface that the assessment calls. Figures with four digits are from EPA's program."""

from dataclasses import replace

import numpy as np
import pytest

from assembler.dispersion import (
    Area,
    Building,
    Flare,
    ModelError,
    Peak,
    Point,
    Setup,
    Terrain,
    Volume,
    fluxes,
    highest_offsite,
    profile,
    reproduce,
)
from assembler.dispersion.dat import read_dat
from assembler.dispersion.run import solve

FILING = Point(6.7056, 1.0, 16.43, 1033.15)
TALL = Point(60.0, 2.5, 15.0, 420.0)
HILLS = (Terrain(60, 15), Terrain(300, 20), Terrain(800, 40), Terrain(1500, 90))
EPA_EXAMPLE = Setup(Point(100.0, 2.0, 15.0, 450.0), 100.0, urban=True, building=Building(80.0, 100.0, 80.0))


def near(concentration, distance):
    return Peak(pytest.approx(concentration, rel=5e-4), pytest.approx(distance, abs=0.5))


def random_setup(seed):
    rng = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    height = between(1, 120)
    sources = (
        Volume(height, between(0.5, 50), between(0.5, 20)),
        Flare(height, between(1e5, 1e9)),
        Point(height, between(0.1, 5), between(0.3, 40), 280 + between(5, 900)),
    )
    return Setup(
        sources[seed % 3],
        between(1, 2000),
        urban=rng.random() < 0.3,
        receptor_height=between(1, 40) * (rng.random() < 0.3),
        building=Building(height * between(0.4, 1.5), between(3, 80), between(3, 80)) if seed % 6 > 3 else None,
        terrain=(Terrain(between(30, 900), height / 3), Terrain(between(1000, 3000), height)) * (rng.random() < 0.3),
    )


def test_the_filing():
    peaks = highest_offsite(Setup(FILING, 270.0))
    assert peaks == {"simple": near(18.26, 308)}
    assert type(peaks["simple"].concentration) is float
    assert fluxes(FILING) == pytest.approx((28.856, 19.139), abs=5e-4)
    assert profile(Setup(FILING, 270.0), np.array([200, 300, 50_000])) == pytest.approx([12.20, 18.24, 2.097], rel=5e-4)


def test_a_boundary_past_the_peak_finds_the_boundary_or_the_next_hump():
    assert highest_offsite(Setup(FILING, 500.0))["simple"] == near(14.21, 500)
    assert highest_offsite(Setup(FILING, 500.25))["simple"].distance == 500.25
    assert highest_offsite(Setup(FILING, 1500.0))["simple"].concentration >= 6.868


def test_flare_heat_is_in_watts():
    assert fluxes(Flare(100.0, 41_868_000.0)) == pytest.approx((165.803, 101.103), abs=5e-4)


def test_an_area_emits_one_gram_a_second_in_all():
    peak = highest_offsite(Setup(Area(5.0, 200.0, 200.0), 150.0, urban=True))["simple"]
    assert peak == near(41_780 / (0.0025 * 200 * 200), 168)


def test_inside_an_area_epas_coarse_steps_are_followed():
    # The accurate integral is 4,446, which is 1.8 % lower.
    run = read_dat("Strip|A|0.0001|1|300|60|1.5|R|N|0|1|N|Y|1|0".replace("|", "\n"))
    row, _ = solve(run).highest_simple()
    assert row.concentration * run.grams_per_second == pytest.approx(4526, rel=1e-3)


def test_a_cavity_counts_only_if_it_reaches_the_boundary():
    assert highest_offsite(EPA_EXAMPLE)["cavity"] == near(31.68, 142.41)
    assert highest_offsite(replace(EPA_EXAMPLE, boundary=143.0))["cavity"].concentration == 0


def test_hills_are_put_back_to_one_hour_and_count_only_off_site():
    assert highest_offsite(Setup(FILING, 60.0, complex_terrain=HILLS))["complex"] == near(17.23 / 0.25, 60)
    assert highest_offsite(Setup(FILING, 270.0, complex_terrain=HILLS))["complex"] == near(14.09 / 0.4, 300)
    assert highest_offsite(Setup(FILING, 1600.0, complex_terrain=HILLS))["complex"].concentration == 0


def test_a_fumigation_peak_on_site_stands_as_a_bound():
    peaks = highest_offsite(Setup(TALL, 1000.0, fumigation=True, shoreline_distance=100.0))
    assert peaks["fumigation"] == near(2.364, 9873)
    assert peaks["shoreline"] == near(16.42, 1000)


@pytest.mark.parametrize("seed", range(24))
def test_the_peak_is_that_of_trying_every_metre_and_the_input_file_shows_it(seed):
    setup = random_setup(seed)
    peak = highest_offsite(setup)["simple"]
    steps = [setup.boundary, peak.distance, *(step.distance for step in setup.terrain)]
    x = np.concatenate([steps, np.arange(1, 2500), np.arange(2500, 50_001, 100)])
    assert peak.concentration == pytest.approx(profile(setup, x[x >= setup.boundary]).max(), rel=1e-9)
    shown, _ = solve(read_dat(reproduce(setup, "Run").dat)).highest_simple()
    assert shown.concentration == pytest.approx(peak.concentration, rel=1e-4)


def test_a_design_gets_the_same_answer_alone_and_in_a_batch():
    def setup(height, roof, boundary, flagpole):
        return Setup(
            Point(height, 0.8, 9.0, 400.0),
            boundary,
            receptor_height=flagpole,
            building=Building(roof, 20.0, 30.0),
            terrain=(Terrain(400, 5),),
            complex_terrain=(Terrain(700, 70),),
            fumigation=True,
            shoreline_distance=10.0,
        )

    rng = np.random.default_rng(1)
    columns = [*(rng.uniform(*span, 70) for span in ((10, 60), (5, 40), (5, 900))), rng.integers(0, 2, 70) * 1.5]
    batch = highest_offsite(setup(*columns))
    assert list(batch) == ["simple", "complex", "cavity", "fumigation", "shoreline"]
    for i in range(0, 70, 3):
        for name, alone in highest_offsite(setup(*(float(column[i]) for column in columns))).items():
            assert batch[name].concentration[i] == pytest.approx(alone.concentration, rel=1e-12)
            assert batch[name].distance[i] == pytest.approx(alone.distance, rel=1e-12)


def test_the_input_file_of_the_filing():
    dat = reproduce(Setup(FILING, 270.0), "Décharge – F1\n" + "x" * 90).dat.splitlines()
    assert dat[0] == "Decharge - F1 " + "x" * 65
    assert "|".join(dat[1:]) == "P|1.0|6.7056|1.0|16.43|1033.15|293.0|0.0|R|N|N|N|1|Y|270.0 50000.0|N|N"


def test_the_listing_shows_every_calculation_that_was_asked_for():
    setup = Setup(TALL, 50.0, building=Building(50.0, 60.0, 40.0), complex_terrain=(Terrain(900, 90),), fumigation=True)
    text = reproduce(replace(setup, shoreline_distance=100.0, stability=4, wind_speed=5.0), "Run").listing
    summary = " ".join(text.partition("SUMMARY")[2].split())
    for name in ("SIMPLE TERRAIN", "COMPLEX TERRAIN", "BLDG. CAVITY-1", "INV BREAKUP FUMI 2.364", "SHORELINE FUMI"):
        assert name in summary
    assert "WIND SPEED OF   5.00 M/S ONLY" in text


@pytest.mark.parametrize(
    ("setup", "option", "words"),
    [
        (Setup(TALL, 100, urban=True, fumigation=True), "fumigation", "rural"),
        (Setup(FILING, 100, fumigation=True), "fumigation", "10 m or more"),
        (Setup(FILING, 100, shoreline_distance=0.0), "shoreline_distance", "10 m or more"),
        (Setup(Volume(5, 2, 2), 100, building=Building(5, 5, 5)), "building", "not for a volume"),
        (Setup(FILING, 100, building=Building(0, 5, 5)), "building", "height of the building"),
        (Setup(Area(0, 50, 50), 100, terrain=(Terrain(10, 1),)), "terrain", "flat ground"),
        (Setup(Area(0, 5, 51), 100), "source", "aspect ratio"),
        (Setup(FILING, 100, complex_terrain=(Terrain(500, 6),)), "complex_terrain", "above the release height"),
        (Setup(FILING, 100, terrain=(Terrain(100, 5), Terrain(200, 4))), "terrain", "descends"),
        (Setup(FILING, 100, stability=6, wind_speed=4.5), "wind_speed", "1 to 4 m/s"),
        (Setup(FILING, 100, wind_speed=2.0), "wind_speed", "needs a stability class"),
        (Setup(FILING, 100, stability=7), "stability", "no stability class 7"),
        (Setup(FILING, np.array([100, 50_001])), "boundary", "50001 m"),
        (Setup(replace(FILING, velocity=float("nan")), 100), "source", "exit velocity"),
        (Setup(replace(FILING, height=np.ones(2)), np.ones(3)), "", "do not line up"),
    ],
)
def test_what_screen3_cannot_do_is_refused_by_name(setup, option, words):
    with pytest.raises(ModelError, match=words) as refusal:
        highest_offsite(setup)
    assert refusal.value.option == option

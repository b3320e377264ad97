"""Keys for the site's coordinates, and for Ontario's Emission Summary and Dispersion Modelling report."""

from assembler.project.schema import Choice, File, Key, Many, Named, Points, Table, Text

_CORNERS = "[[0, 0], [600, 0], [600, 400], [0, 400]]"
_QUALITIES = ("highest", "above-average", "average", "marginal", "uncertain")
_LISTING: dict[str, Key] = {
    "epa_listing": File("EPA's listing", '"inputs/F1.out"', "What EPA's SCREEN3 printed for the build's .dat file.")
}

_BUILDING = {
    "name": Text("Building's name", '"Engine hall"'),
    "corners": Points("Corners", _CORNERS, required=True, least=3),
}

KEYS: dict[str, Key] = {
    "site": Table(
        "Site",
        keys={
            "boundary": Points("Property boundary", _CORNERS, "Its corners in order, as [east, north].", least=3),
            "buildings": Many("Buildings on the plan", each=Table("Building", keys=_BUILDING), most=500),
            "geojson": File("Site's GeoJSON", '"inputs/site.geojson"', "Instead of typed coordinates."),
            "coordinate_unit": Choice("Unit of the coordinates", note="Default m.", options=("m", "ft")),
            "activities": Text("Activities at the site", '"A municipal solid waste landfill with gas collection."'),
            "operating_hours": Text("Operating hours", '"Gas is collected and burned at all hours."'),
        },
    ),
    "sources": Named(
        "Sources",
        each=Table(
            "Source",
            keys={
                "location": Points("Location", "[300, 270]", "Gives the distance to `site.boundary`."),
                "data_quality": Choice("Data quality", note="Of its emission estimates.", options=_QUALITIES),
                **_LISTING,
            },
        ),
    ),
    "scenarios": Named(
        "Scenarios", each=Table("Scenario", keys={"sources": Named("Sources", each=Table("Source", keys=_LISTING))})
    ),
    "adverse_effects": Named(
        "Adverse effects",
        each=Text("Likely adverse effect", '"None expected"', "For a contaminant above de minimis with no limit."),
        placeholder="CAS",
    ),
}

"""Keys for the NMOC report and for Missouri's forms."""

from assembler.project.keys.landfill import rate_constant
from assembler.project.schema import Amount, Choice, Day, File, Key, Many, Named, Table, Text

_APPROVAL = Text("Approval of the method", '"Director\'s letter of 2025-03-04"', "Where another method was approved.")


def _basis(note: str = "Default hexane.") -> Choice:
    return Choice("Basis of the NMOC concentration", note=note, options=("hexane", "carbon"))


def _nmoc(label: str, example: str, note: str = "", required: bool = False) -> Amount:
    return Amount(label, f'"{example}"', note, required, unit="ppmv", least=0, most=1e6)


_TIER_2: dict[str, Key] = {
    "samples": File("Sample results", '"inputs/tier2.csv"', "CSV, tab-separated text or xlsx."),
    "location": Choice("Where the samples were taken", note="Default probes.", options=("probes", "header")),
    "area": Amount("Area with waste two years old or more", '"12 ha"', unit="ha", above=0, most=1e5),
    "date": Day("Date of sampling", note="Where the table has no dates."),
    "concentration": _nmoc(
        "NMOC concentration by another method", "600 ppmv", "Instead of `samples`. Needs `approval`."
    ),
    "basis": _basis("Where the table does not say. For `concentration`, default hexane."),
    "approval": _APPROVAL,
}

_TIER_3: dict[str, Key] = {
    "k": rate_constant("Site-specific rate constant", "By Method 2E, or by the method in `approval`.", required=True),
    "approval": _APPROVAL,
}

_REMOVAL: dict[str, Key] = {
    "flow": Amount("Gas flow at the header", '"20 m3/min"', required=True, unit="m3/min", least=0, most=60_000),
    "concentration": _nmoc("NMOC at the header", "400 ppmv", required=True),
    "basis": _basis(),
    "approval": _APPROVAL,
}

_TEST: dict[str, Key] = {
    "date": Day("Date of the performance test"),
    "inlet": Amount("NMOC entering the device", '"12 lb/h"', unit="lb/h", above=0),
    "outlet": Amount("NMOC leaving the device", '"0.1 lb/h"', unit="lb/h", least=0),
    "concentration": _nmoc("NMOC at the outlet, dry", "5 ppmv", "Needs `oxygen`."),
    "basis": _basis(),
    "oxygen": Amount("Oxygen at the outlet, dry", '"12 %"', unit="%", least=0, most=20),
    "approval": _APPROVAL,
}

_HAP_EFFICIENCY = Amount("Control efficiency", '"80 %"', "By CAS number or common name.", unit="%", least=0, most=100)

_MISSOURI: dict[str, Key] = {
    "county_number": Text("FIPS county number", '"000"'),
    "plant_number": Text("Plant number", '"0000"'),
    "point": Text("Point number", '"EP-01"'),
    "airs_id": Text("AIRS ID-Pt", '"001"'),
    "scc": Text("Source classification code", '"50100402"'),
    "segment": Text("Segment number", '"01"'),
    "landfill_type": Choice("Type of landfill", options=("new", "existing", "closed")),
    "control": Many(
        "Type of control",
        '["enclosed-combustor"]',
        "An open flare needs no entry.",
        each=Choice("Type of control", options=("flare", "control-system", "enclosed-combustor")),
    ),
}

KEYS: dict[str, Key] = {
    "site": Table("Site", keys={"facility_id": Text("Agency's facility number", '"00-00-00-0000"')}),
    "landfill": Table(
        "Landfill",
        keys={
            "rule": Choice("NMOC rule", '"federal"', options=("ohio", "federal")),
            "closure_report": Day(
                "Date of the closure report", "2016-05-01", "By 2017-09-27, it gives the federal closed subcategory."
            ),
            "tier2": Table("Tier 2", keys=_TIER_2),
            "tier3": Table("Tier 3", keys=_TIER_3),
            "removal": Table("Test for removing the collection system", keys=_REMOVAL),
        },
    ),
    "sources": Named(
        "Sources",
        each=Table(
            "Source",
            keys={
                "performance_test": Table("Performance test", keys=_TEST),
                "device_code": Text("Control device code", '"023"', "For Missouri's Form 2.0C."),
                "hap_efficiencies": Named("Control efficiencies by HAP", each=_HAP_EFFICIENCY, placeholder="CAS"),
            },
        ),
    ),
    "missouri": Table("Missouri's forms", keys=_MISSOURI),
}

"""Generates data sheets with known answers, over labels, units, notations and layouts, among distractors."""

import random

LABELS = {
    "flow": ["Gas flow", "Landfill gas flow rate", "Flare capacity", "LFG throughput", "Volume flow", "Inlet flow"],
    "methane": ["Methane", "Methane content", "CH<sub>4</sub> concentration", "Methane in the gas"],
    "height": ["Overall height", "Stack height", "Height above grade", "Flare height", "Total height"],
    "tip_diameter": ["Tip diameter", "Flare tip size", "Nominal tip diameter", "Diameter of tip"],
    "stack_diameter": ["Stack diameter", "Shell O.D.", "Chamber diameter", "Stack outside diameter"],
    "combustion_temperature": ["Operating temperature", "Combustion temperature", "Chamber set point"],
    "destruction_efficiency": ["Destruction efficiency", "DRE", "NMOC destruction", "Methane destruction efficiency"],
    "nox_factor": ["NO<sub>x</sub>", "Oxides of nitrogen", "NOx emission factor", "Nitrogen oxides (as NO2)"],
    "co_factor": ["CO", "Carbon monoxide", "CO emissions"],
    "h2s_max": ["H<sub>2</sub>S, maximum", "Max. hydrogen sulphide", "Hydrogen sulfide limit"],
    "heat_input_max": ["Maximum heat release", "Heat input, max.", "Thermal capacity", "Max. firing rate"],
}
# For each quantity: the unit's name, its spellings, the least and greatest value, and the decimals printed.
UNITS = {
    "flow": [("scfm", ["scfm", "SCFM"], 300, 4000, 0), ("Nm3/h", ["Nm³/h", "Nm<super>3</super>/h"], 300, 4000, 0)],
    "methane": [("%", ["%", "vol %", "% v/v", "percent"], 50, 65, 0)],
    "height": [("ft", ["ft", "feet"], 18, 55, 0), ("m", ["m", "metres"], 6, 16, 1), ("mm", ["mm"], 6000, 15000, 0)],
    "tip_diameter": [("in", ["in", "in.", "inches"], 4, 16, 0), ("mm", ["mm"], 100, 400, 0)],
    "stack_diameter": [("in", ["in", "inches"], 48, 140, 0), ("m", ["m"], 1, 4, 2)],
    "combustion_temperature": [("degF", ["°F", "deg F"], 1400, 1800, 0), ("degC", ["°C", "deg C"], 800, 1200, 0)],
    "destruction_efficiency": [("%", ["%", "percent"], 98, 99.9, 1)],
    "nox_factor": [("lb/MMBtu", ["lb/MMBtu", "lbs./MMBTU"], 0.02, 0.08, 3), ("mg/Nm3", ["mg/Nm³"], 80, 200, 0)],
    "co_factor": [("lb/MMBtu", ["lb/MMBtu", "lb per million Btu"], 0.1, 0.4, 2), ("mg/Nm3", ["mg/Nm³"], 20, 70, 0)],
    "h2s_max": [("ppmv", ["ppm", "ppmv"], 200, 5000, 0)],
    "heat_input_max": [("MMBtu/h", ["MMBtu/hr", "MM Btu/h"], 10, 120, 1), ("kW", ["kW"], 1500, 20000, 0)],
}
DISTRACTORS = {
    "flow": ["Blower capacity", "Pilot gas flow", "Combustion air flow", "Existing flare capacity", "Exhaust flow",
             "Purge flow", "Flow meter range", "Booster flow rate", "Assist gas flow", "Current wellfield flow"],
    "methane": ["Carbon dioxide", "Nitrogen content", "Relative humidity", "Methane analyser range"],
    "height": ["Skid height", "Ladder height", "Flame length", "Sample port elevation", "Shipping height",
               "Existing flare height", "Fence height", "Distance to property line", "Gantry height"],
    "tip_diameter": ["Inlet flange", "Pilot tip diameter", "Header diameter", "Flame arrester size"],
    "stack_diameter": ["Knock-out pot diameter", "Bolt circle diameter", "Windshield diameter", "Sump diameter"],
    "combustion_temperature": ["Refractory rating", "High temperature shutdown", "Thermocouple range", "Low alarm"],
    "destruction_efficiency": ["Demister efficiency", "Availability", "Motor efficiency", "Filter removal efficiency"],
    "nox_factor": ["SO<sub>2</sub>", "VOC emissions", "Engine NOx"],
    "co_factor": ["CO<sub>2</sub>", "Unburned hydrocarbons"],
    "h2s_max": ["Siloxanes, maximum", "H2S, typical", "NMOC, maximum"],
    "heat_input_max": ["Pilot heat release", "Engine heat input", "Boiler rating"],
}  # fmt: skip
LAYOUTS = ("table", "units column", "unit in label", "leaders", "form", "colons", "two columns", "four columns")


def sheet(seed):
    """A description for `typeset`, and the answers."""
    rng = random.Random(seed)
    notation = rng.choice([(",", "."), ("", "."), (" ", ",")])
    rows, answers = [], {}
    for quantity in LABELS:
        unit, spellings, low, high, places = rng.choice(UNITS[quantity])
        spelled = rng.choice(spellings)

        def figure(value, places=places):
            return f"{value:,.{places}f}".translate(str.maketrans({",": notation[0], ".": notation[1]}))

        if rng.random() < 0.8:
            label, value = rng.choice(LABELS[quantity]), round(rng.uniform(low, high), places)
            if quantity in ("flow", "methane"):
                least = round(value * rng.uniform(0.2, 0.6))
                answers |= {f"{quantity}_min": [(least, unit)], f"{quantity}_max": [(value, unit)]}
                rows += _range_rows(rng, label, figure(least), figure(value), spelled)
            else:
                answers[quantity] = [(value, unit)]
                sign = rng.choice(["", "≤ ", "< "]) if "factor" in quantity else ""
                rows.append((label, sign + figure(value), spelled))
        for label in rng.sample(DISTRACTORS[quantity], rng.randint(0, 2)):
            rows.append((label, figure(rng.uniform(low, high)), spelled))
    rng.shuffle(rows)
    options = rng.sample(["@serif", "@mono", "@overprint", f"@rotate {rng.choice([90, 180, 270, -90])}", "", ""], 2)
    return "\n".join([*options, "# Landfill gas flare data sheet", *_layout(rng, rows)]), answers


def _range_rows(rng, label, least, greatest, unit):
    return rng.choice(
        [
            [(label, f"{least}{rng.choice([' to ', ' – ', '-'])}{greatest}", unit)],
            [(f"{label}, minimum", least, unit), (f"{label}, maximum", greatest, unit)],
            [(f"{label}, min. / max.", f"{least} / {greatest}", unit)],
        ]
    )


def _layout(rng, rows):
    style = " ".join(rng.sample(["ruled", "middle", "bold", "tight", rng.choice(["centre", "right"]), "", ""], 3))
    pairs = [f"{label} | {value} {unit}" for label, value, unit in rows]
    half = len(rows) // 2
    match rng.choice(LAYOUTS):
        case "table":
            return [f"@table {style} 1.4 1", *pairs]
        case "units column":
            order = rng.choice([(0, 1, 2), (0, 2, 1)])
            lines = [" | ".join(row[n] for n in order) for row in [("Item", "Value", "Unit"), *rows]]
            return [f"@table head {style} 2 1 1", *lines]
        case "unit in label":
            return [f"@table {style} 2.5 1", *(f"{label} ({unit}) | {value}" for label, value, unit in rows)]
        case "leaders":
            return ["@leaders", *pairs]
        case "form":
            boxes = [pair.replace(" | ", " :: ") for pair in pairs]
            return ["@form", *(" | ".join(boxes[start : start + 3]) + " |" for start in range(0, len(boxes), 3))]
        case "colons":
            return ["<br/>".join(pair.replace(" | ", ": ") for pair in pairs)]
        case "two columns":
            table = f"@table {style} 1.5 1"
            return ["@landscape", "@columns", table, *pairs[:half], "@next", table, *pairs[half:], "@end"]
    lines = [f"{left} | {right}" for left, right in zip(pairs[:half], [*pairs[half:]], strict=False)]
    return ["@landscape", f"@table {style} 1.5 1 1.5 1", *lines, *(f"{odd} | |" for odd in pairs[2 * half :])]

"""Model-written layouts of laboratory reports, with model-labelled answers that follow from the stated rules."""

METHANE, CO2, OXYGEN, H2S = "74-82-8", "124-38-9", "7782-44-7", "7783-06-4"
BENZENE, TOLUENE, VINYL, XYLENES = "71-43-2", "108-88-3", "75-01-4", "1330-20-7"

# Cells stand between bars. A line with no bar is a paragraph, and a line of dashes ends a page.
LAYOUTS = {
    "plain": (
        """Compound|CAS No.|Result|Units
        Methane|74-82-8|52.1|%
        Hydrogen sulfide|7783-06-4|1,250|ppmv
        Benzene|71-43-2|<20|ppbv
        Toluene|108-88-3|41.5|mg/m³""",
        {METHANE: (52.1, "%"), H2S: (1250, "ppmv"), BENZENE: (10, "ppbv"), TOLUENE: (41.5, "mg/m3")},
    ),
    "limits before results, in two units": (
        """Client Sample ID: Flare inlet
        Compound|MW|Rpt. Limit|Amount|Rpt. Limit|Amount
        ||(ug/m3)|(ug/m3)|(ppbv)|(ppbv)
        Vinyl Chloride|62.5|130|Not Detected|50|Not Detected
        Benzene|78.11|160|2900|50|910
        m,p-Xylene|106.2|220|13000|50|3000
        o-Xylene|106.2|220|4300|50|1000
        Surrogates|%Recovery|Method Limits
        Toluene-d8|99|70-130""",
        {VINYL: (25, "ppbv"), BENZENE: (910, "ppbv"), XYLENES: (4000, "ppbv")},
    ),
    "a page a sample, then controls": (
        """Sample ID: LFG-1
        Lab ID: 2401-001
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|800||40|80
        108-88-3|Toluene|40|U|40|80
        460-00-4|4-Bromofluorobenzene (Surr)|98||1|1
        B = compound found in the method blank
        ---
        Sample ID: LFG-2
        Lab ID: 2401-002
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|1000||40|80
        108-88-3|Toluene|30|J|40|80
        ---
        Sample ID: Method Blank
        Lab ID: 2401-003
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|ND||0.5|1
        ---
        Laboratory Duplicate
        Sample ID: LFG-2
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|1100||40|80""",
        {BENZENE: (900, "ppbv"), TOLUENE: (25, "ppbv")},
    ),
    "samples as columns": (
        """Parameter|Units|RDL|GW-1|GW-2|Trip Blank|Average
        Methane|% v/v|0.1|50|54|ND|52
        Carbon Dioxide|% v/v|0.1|38|40|ND|39
        Hydrogen Sulphide|ppmv|4|ND|10|ND|6""",
        {METHANE: (52, "%"), CO2: (39, "%"), H2S: (6, "ppmv")},
    ),
    "samples over their own limits": (
        """||Header A||Header B|
        Analyte|Units|Result|RL|Result|RL
        Benzene|ppmv|1.5|0.1|ND|1.0
        Toluene|ppmv|ND|0.2|20.1|1.0""",
        {BENZENE: (1.0, "ppmv"), TOLUENE: (10.1, "ppmv")},
    ),
    "samples named in rows above": (
        """Sample ID||North|South||
        Sampling Date||2024-05-01|2024-05-01||
        Parameter|UNITS|Result|Result|RDL|QC Batch
        Benzene|ppbv|100|300|5|881234
        Toluene|ppbv|<5|7.5|5|881234""",
        {BENZENE: (200, "ppbv"), TOLUENE: (5, "ppbv")},
    ),
    "units under spanning headings": (
        """|Result||Reporting limit|
        Compound|ppmv|mg/m3|ppmv|mg/m3
        Benzene|2.0|6.4|0.1|0.32
        Toluene|ND|ND|0.1|0.38""",
        {BENZENE: (2, "ppmv"), TOLUENE: (0.05, "ppmv")},
    ),
    "a row a result": (
        """Sample ID|Sample Type|Analyte|Result|Flag|RL|Unit
        S1|Field|Benzene|3||1|ppmv
        S2|Field|Benzene|5000||1000|ppbv
        X9|LCS|Benzene|10||1|ppmv
        S1|Field|Toluene||U|2|ppmv""",
        {BENZENE: (4, "ppmv"), TOLUENE: (1, "ppmv")},
    ),
    "samples as rows": (
        """Sample|CH4 (%)|CO2 (%)|O2 (%)|H2S (ppmv)
        Run 1|50|40|0.5|100
        Run 2|52|38|ND|300
        Average|51|39|0.5|200
        Reporting limit|0.1|0.1|0.2|1""",
        {METHANE: (51, "%"), CO2: (39, "%"), OXYGEN: (0.3, "%"), H2S: (200, "ppmv")},
    ),
    "units in subheadings, decimal commas": (
        """Component|Concentration
        Fixed gases (vol %)
        Methane|48,5
        Trace gases (mg/m3)
        Toluene|1,250
        Unobtainium|3,0""",
        {METHANE: (48.5, "%"), TOLUENE: (1.25, "mg/m3")},
    ),
    "two lists side by side": (
        """All results in ppbv
        Compound|Result|Compound|Result
        Benzene|12|Toluene|34
        Chloroethene|56|Xylenes, total|78""",
        {BENZENE: (12, "ppbv"), TOLUENE: (34, "ppbv"), VINYL: (56, "ppbv"), XYLENES: (78, "ppbv")},
    ),
    "no header": (
        """Methane: 55 %
        Hydrogen sulphide: 80 ppm
        NMOC (as methane): 3600 ppmv""",
        {METHANE: (55, "%"), H2S: (80, "ppmv"), "nmoc": (600, "ppmv")},
    ),
    "particulars above two units": (
        """RESULTS OF ANALYSIS
        Client:|Example Waste||Project ID:|P123
        Client Sample ID:|LFG Inlet||Sample ID:|P123-001
        Test Code:|EPA TO-15||Date Collected:|5/1/24
        Canister Dilution Factor: 1.52
        CAS #|Compound|Result|MRL|Result|MRL|Data
        ||µg/m³|µg/m³|ppbV|ppbV|Qualifier
        75-01-4|Vinyl Chloride|2,600|76|1,000|30|
        71-43-2|Benzene|ND|76|ND|24|
        108-88-3|Toluene|38,000|760|10,000|200|D
        ND = Compound was analyzed for, but not detected above the laboratory reporting limit.""",
        {VINYL: (1000, "ppbv"), BENZENE: (12, "ppbv"), TOLUENE: (10000, "ppbv")},
    ),
    "a table a method": (
        """Client Sample ID: GW-4|Lab Sample ID: 320-1-1
        Date Collected: 05/01/24 10:00|Matrix: Air
        Method: EPA TO-15 - Volatile Organic Compounds in Ambient Air
        Analyte|Result|Qualifier|RL|MDL|Unit|D|Prepared|Analyzed|Dil Fac
        Benzene|450||40|8|ppb v/v|||05/03/24 12:00|100
        Toluene|ND||40|5|ppb v/v|||05/03/24 12:00|100
        Surrogate|%Recovery|Qualifier|Limits|Prepared|Analyzed|Dil Fac
        4-Bromofluorobenzene (Surr)|98||70 - 130||05/03/24|100
        Method: ASTM D1946 - Fixed Gases
        Analyte|Result|Qualifier|RL|MDL|Unit|D|Prepared|Analyzed|Dil Fac
        Methane (TCD)|51||1|0.2|% v/v|||05/03/24 12:00|2""",
        {BENZENE: (450, "ppbv"), TOLUENE: (20, "ppbv"), METHANE: (51, "%")},
    ),
    "units in the cells": (
        """Total Reduced Sulfur Compounds by ASTM D-5504
        Client ID|Inlet 1|Inlet 2
        Lab ID|2401-1|2401-2
        Canister Dil. Fac.|1.5|1.6
        Analyte|Result|Result
        Hydrogen Sulfide|120 ppmV|140 ppmV
        Methyl Mercaptan|< 0.080 ppmV|< 0.080 ppmV
        Total Reduced Sulfurs|125 ppmV|145 ppmV""",
        {H2S: (130, "ppmv"), "74-93-1": (0.04, "ppmv"), "trs": (135, "ppmv")},
    ),
    "no heading over the names": (
        """|Run 1|Run 2|Run 3
        |ppmv|ppmv|ppmv
        Benzene|1|2|3
        Toluene|10|20|30""",
        {BENZENE: (2, "ppmv"), TOLUENE: (20, "ppmv")},
    ),
    "mole and weight percent": (
        """Component|Mol %|Wt %|GPM
        Methane|55.0|31.2|9.3
        Carbon Dioxide|40.0|62.1|6.8
        Total|100.0|100.0|16.1""",
        {METHANE: (55, "%"), CO2: (40, "%")},
    ),
    "a database export": (
        """sample_id|cas_rn|chemical_name|result_value|result_unit|reporting_detection_limit|detect_flag
        A|71-43-2|BENZENE|5|ppbv|1|Y
        A|108-88-3|TOLUENE|2|ppbv|2|N""",
        {BENZENE: (5, "ppbv"), TOLUENE: (1, "ppbv")},
    ),
    "CAS numbers alone": (
        """cas|concentration_ppmv
        71-43-2|1.9
        75-01-4|3""",
        {BENZENE: (1.9, "ppmv"), VINYL: (3, "ppmv")},
    ),
    "samples named in the result headings": (
        """Analyte|Unit|Sample A result|Sample B result|MDL
        Benzene|ppmv|1|3|0.1
        Toluene|ppmv|5|7|0.1""",
        {BENZENE: (2, "ppmv"), TOLUENE: (6, "ppmv")},
    ),
    "numbered rows under a spanning unit": (
        """||Concentration (mg/m3)||
        No.|Compound|LFG-1|LFG-2|LOQ
        1|Benzene|4|6|0.5
        2|Toluene|BDL|9.75|0.5""",
        {BENZENE: (5, "mg/m3"), TOLUENE: (5, "mg/m3")},
    ),
    "inlet and outlet": (
        """Compound|Inlet (ppmv)|Outlet (ppmv)
        Benzene|2|0.01
        Toluene|30|0.03""",
        {BENZENE: (2, "ppmv"), TOLUENE: (30, "ppmv")},
    ),
    "samples named by date": (
        """Parameter|Units|2024-01-15|2024-06-15
        Methane|%|50|52
        Benzene|ppmv|1|2""",
        {METHANE: (51, "%"), BENZENE: (1.5, "ppmv")},
    ),
    "controls under a heading": (
        """Analytical Results
        Compound|Result (ppmv)|RL (ppmv)
        Benzene|2|0.1
        Toluene|3|0.1
        Quality Control
        Compound|Result (ppmv)|Spike (ppmv)|Recovery (%)
        Benzene|9.8|10|98""",
        {BENZENE: (2, "ppmv"), TOLUENE: (3, "ppmv")},
    ),
    "the sign in its own column": (
        """Compound|Sign|Result|Units
        Benzene|<|2|ppmv
        Toluene||3|ppmv""",
        {BENZENE: (1, "ppmv"), TOLUENE: (3, "ppmv")},
    ),
    "a legal limit beside the samples": (
        """Compound|Units|LFG-1|LFG-1 Dup|Compressor|Ontario limit
        Benzene|ppmv|1|2|6|9
        Toluene|ppmv|3|ND|3|9""",
        {BENZENE: (3, "ppmv"), TOLUENE: (3, "ppmv")},
    ),
    "wells": (
        """Well|Compound|Result (ppmv)
        W-1|Benzene|2
        W-2|Benzene|4""",
        {BENZENE: (3, "ppmv")},
    ),
    "wrapped headings": (
        """|Molecular|Reporting|Dilution|Sample
        Compound|Weight|Limit (ppbv)|Factor|Result (ppbv)
        Benzene|78.11|20|40|700
        Toluene|92.14|20|40|ND""",
        {BENZENE: (700, "ppbv"), TOLUENE: (10, "ppbv")},
    ),
    "a summary before the full results": (
        """Summary of Detected Compounds
        Client Sample ID: A-1
        Compound|Rpt. Limit (ppbv)|Amount (ppbv)
        Benzene|5|100
        Client Sample ID: A-2
        Compound|Rpt. Limit (ppbv)|Amount (ppbv)
        Benzene|5|300
        ---
        Client Sample ID: A-1
        Compound|Rpt. Limit (ppbv)|Amount (ppbv)
        Benzene|5|100
        Toluene|5|Not Detected
        ---
        Client Sample ID: Lab Blank
        Compound|Rpt. Limit (ppbv)|Amount (ppbv)
        Benzene|0.5|Not Detected
        ---
        Client Sample ID: LCS
        Compound|%Recovery|Method Limits
        Benzene|98|70-130""",
        {BENZENE: (200, "ppbv"), TOLUENE: (2.5, "ppbv")},
    ),
    "samples named in titles": (
        """Results for North header
        Compound|Result|Unit
        Benzene|1|ppmv
        ---
        Results for South header
        Compound|Result|Unit
        Benzene|3|ppmv""",
        {BENZENE: (2, "ppmv")},
    ),
    "the unit in a footnote": (
        """Compound|LFG-A|LFG-B|MRL
        Benzene|10|30|1
        Toluene|ND|1.5|1
        All concentrations are reported in ppbv.""",
        {BENZENE: (20, "ppbv"), TOLUENE: (1, "ppbv")},
    ),
    "quality control mentioned in passing": (
        """Report to: Example Waste|QC reviewed by: lab manager
        Project: annual gas sampling and quality control
        Compound|Result|Unit
        Benzene|1|ppmv
        Toluene|2|ppmv""",
        {BENZENE: (1, "ppmv"), TOLUENE: (2, "ppmv")},
    ),
    "statistics beside the samples": (
        """Compound|Units|Alpha|Bravo|Mean|Std dev
        Benzene|ppmv|1|3|2|1.4
        Toluene|ppmv|4|NA|4|-""",
        {BENZENE: (2, "ppmv"), TOLUENE: (4, "ppmv")},
    ),
    "flags of two samples": (
        """|Well 1|||Well 2||
        Compound|Result (ppbv)|Q|RL (ppbv)|Result (ppbv)|Q|RL (ppbv)
        Benzene|100||5|10|U|10
        Toluene|ND||5|7.5|J|10""",
        {BENZENE: (52.5, "ppbv"), TOLUENE: (5, "ppbv")},
    ),
}

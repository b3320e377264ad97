"""Short model-written listings in the layouts of EPA's programs. Their figures are made up."""

AERMOD = """\
CO STARTING
SO AREAVERT CELL 0 0 100 0 100 50 0 50
 *** SETUP Finishes Successfully ***
 *** AERMOD - VERSION 22112  ***   *** Example ***        01/02/24
                                 ***     MODEL SETUP OPTIONS SUMMARY       ***
 **Model Uses URBAN Dispersion Algorithm for the SBL for     4 Source(s),
 **This Run Includes:      4 Source(s);       2 Source Group(s); and     900 Receptor(s)
                  Emission Units = GRAMS/SEC                  ;  Emission Rate Unit Factor =   0.10000E+07
                                 *** POINT SOURCE DATA ***
 F1               0   0.20000E+01  500000.0 4900000.0   100.0     9.00  1033.00    16.40     1.00    NO  YES  NO
 E1               0   0.50000E+00     -10.0      20.0    FLAT     6.00     0.00    30.00     0.30    YES YES  CAP HROFDY
                                 *** AREA SOURCE DATA ***
 PAD              0   0.10000E-02       0.0       0.0   100.0     1.00     20.00     10.00      0.00     0.00     YES
                                 *** AREAPOLY SOURCE DATA ***
 CELL             0   0.10000E-03       0.0       0.0   100.0     2.00       4         0.00     YES
                                 *** SOURCE IDs DEFINING SOURCE GROUPS ***
  FLARE      F1          ,
  ALL        F1          , E1          , PAD         ,
 *** AERMOD - VERSION 22112  ***   *** Example ***        01/02/24
             CELL        ,
                                 *** THE SUMMARY OF HIGHEST 24-HR RESULTS ***
                      ** CONC OF OTHER    IN MICROGRAMS/M**3                          **
FLARE    HIGH   1ST HIGH VALUE IS      12.50000c ON 16071424: AT (    10.00,     20.00,   1.00,   1.00,    0.00)  DC
ALL      HIGH   1ST HIGH VALUE IS      40.25000m ON 16071424: AT (   -30.00,     40.00,   1.00,   1.00,    0.00)  DC
         HIGH   2ND HIGH VALUE IS      35.00000  ON 16071524: AT (    50.00,     60.00,   1.00,   1.00,    0.00)  DC
 *** Message Summary : AERMOD Model Execution ***
 A Total of            0 Fatal Error Message(s)
    *** AERMOD Finishes Successfully ***
"""

AERSCREEN = """\
 AERSCREEN 21112 / AERMOD 22112                                      01/02/24
 *****************************  STACK PARAMETERS  ****************************
 SOURCE EMISSION RATE:            2.0000 g/s                15.873 lb/hr
 STACK HEIGHT:                     10.00 meters              32.81 feet
 STACK INNER DIAMETER:             0.500 meters              19.69 inches
 PLUME EXIT TEMPERATURE:           415.0 K                   287.3 Deg F
 PLUME EXIT VELOCITY:             11.000 m/s                 36.09 ft/s
 RURAL OR URBAN:                   RURAL
 **********************  AERSCREEN MAXIMUM IMPACT SUMMARY  *********************
    PROCEDURE         (ug/m3)     (ug/m3)     (ug/m3)     (ug/m3)     (ug/m3)
 ELEVATED TERRAIN   0.1000E+05  0.1000E+05   9000.       6000.         N/A
 DISTANCE FROM SOURCE        150.00 meters directed toward 270 degrees
      RECEPTOR HEIGHT  -1.06 meters
 IMPACT AT THE
 AMBIENT BOUNDARY    100.0       100.0       90.00       60.00         N/A
 DISTANCE FROM SOURCE         50.00 meters directed toward 270 degrees
"""

SCREEN3 = """\
  ***  SCREEN3 MODEL RUN  ***
  *** VERSION DATED 13043 ***
 SIMPLE TERRAIN INPUTS:
    SOURCE TYPE            =        POINT
    EMISSION RATE (G/S)    =      1.00000
    STACK HEIGHT (M)       =       6.7056
    URBAN/RURAL OPTION     =        RURAL
    300.   18.24        4    20.0   20.0  6400.0   18.69   22.83   12.49    NO
  *** CAVITY CALCULATION - 1 ***
  CALCULATION        MAX CONC    DIST TO   TERRAIN
   PROCEDURE        (UG/M**3)    MAX (M)    HT (M)
 SIMPLE TERRAIN      18.24          300.        0.
 BLDG. CAVITY-1      40.00           14.       --  (DIST = CAVITY LENGTH)
 ** REMEMBER TO INCLUDE BACKGROUND CONCENTRATIONS **
"""

"""The clauses of each rule set's machinery chapter, in its own order.

An entry is "clause|subject". The Finnish-Swedish numbers are Traficom's.
"""

from bladefea.rules.requirements import chapter

_UR_I3_LOADS = """
5.1|scope; 5.2|ice_class; 5.3.1|backward_open; 5.3.2|forward_open; 5.3.3|patches_open; 5.3.4|backward_ducted;
5.3.5|forward_ducted; 5.3.6|patches_ducted; 5.3.7|spindle_torque; 5.3.8|spectrum; 5.3.9|cycles; 5.4.1|failure_force;
5.4.2|failure_torque; 5.5.1|ice_thrust; 5.5.2|design_thrust; 5.6.1|torque_open; 5.6.2|torque_ducted;
5.6.3.1|time_series; 5.6.3.2|fourier_terms; 5.6.4|design_torque
"""
_UR_I3_MATERIALS = "3.1|in_sea_water; 3.2|at_sea_temperature; 3.3|in_cold_air"
_UR_I3_LINE = """
6.5|line; 6.5.1.1|propeller_keyless; 6.5.1.2|propeller_key; 6.5.1.3|propeller_flange; 6.5.2.1|shaft_at_failure;
6.5.2.2|shaft_torsion; 6.5.2.3|shaft_fatigue; 6.5.2.4|shaft_strength; 6.5.3|intermediate_shafts; 6.5.4.1|keyless;
6.5.4.2|key; 6.5.4.3|flange; 6.5.4.4|spline; 6.5.4.5|gears; 6.5.5|clutch; 6.5.6|coupling; 6.5.7|crankshafts;
6.5.8|bearings; 6.5.8 (thrust)|thrust_bearing; 6.5.9|seals
"""
_UR_I3 = f"""
1|application; 2.1|drawings; 2.2|system_design; {_UR_I3_MATERIALS}; 4|definitions; {_UR_I3_LOADS}; 5.7|vibration;
6.1|pyramid; 6.2|miner; 6.3.1|root; 6.3.2|static; 6.3.3.1|waiver; 6.3.3.2|equivalent_stress; 6.3.3.3|fatigue; 6.4.1|hub;
6.4.2|blade_bolts; 6.4.3|mechanism; 6.4.4|servo; {_UR_I3_LINE};
6.6|azimuthing; 7.1|engines; 7.2|starting_air; 7.3|emergency_power;
8|accelerations; 9|auxiliaries; 10|sea_chests; 11|ballast_tanks; 12|ventilation; 13.1|rudder_stops; 13.2|actuator;
13.3|relief; 13.4|fast_relief; 14|alternative
"""
_CLASSNK = """
4.1.1|application; 4.1.2|drawings; 4.1.3|system_design; 4.2.1|materials; 4.3|definitions; 4.4.1|scope; 4.4.2|ice_class;
4.4.3|backward; 4.4.4|forward; 4.4.5|patches; 4.4.6|spindle_torque; 4.4.7|spectrum; 4.4.8|cycles; 4.4.9-1|failure_force;
4.4.9-2|failure_torque; 4.4.10|ice_thrust; 4.4.11|design_thrust; 4.4.12|torque; 4.4.13-2|time_series;
4.4.13-3|fourier_terms; 4.4.14|design_torque; 4.4.15|vibration; 4.5.1|pyramid; 4.5.2|miner; 4.5.3-1|root;
4.5.3-2|static; 4.5.3-3(1)|waiver; 4.5.3-3(2)|equivalent_stress; 4.5.3-3(3)|fatigue; 4.5.4-1|hub; 4.5.4-2|blade_bolts;
4.5.4-3|mechanism; 4.5.4-4|servo; 4.5.5-1|line; 4.5.5-2(1)|propeller_keyless; 4.5.5-2(2)|propeller_key;
4.5.5-2(3)|propeller_flange; 4.5.5-3(1)|shaft_at_failure; 4.5.5-3(2)|shaft_torsion; 4.5.5-3(3)|shaft_fatigue;
4.5.5-3(4)|shaft_strength; 4.5.5-4|intermediate_shafts; 4.5.5-5(1)|keyless; 4.5.5-5(2)|key; 4.5.5-5(3)|flange;
4.5.5-5(4)|spline; 4.5.5-6|gears; 4.5.5-7|clutch; 4.5.5-8|coupling; 4.5.5-9|crankshafts; 4.5.5-10(1), (2)|bearings;
4.5.5-10(3)|thrust_bearing; 4.5.5-11|seals; 4.5.6|azimuthing; 4.6.1|engines; 4.6.2|starting_air; 4.6.3|emergency_power;
4.7.1|accelerations; 4.8.1|auxiliaries; 4.8.2|sea_chests; 4.8.3|ballast_tanks; 4.9.1|ventilation; 4.10.1|rudder_stops;
4.10.2|actuator; 4.11.1|alternative
"""
_CORR_1 = """
2.1.5|in_sea_water; 2.1.6|at_sea_temperature; 2.1.7|in_cold_air;
4.1.1|application; 4.1.2|drawings; 4.1.3|system_design; 4.2.1|scope; 4.2.2|backward; 4.2.3|forward;
4.2.4|spindle_torque; 4.2.5|torque; 4.2.6|ice_thrust; 4.2.7|design_torque; 4.2.8|design_thrust; 4.2.9|failure_force;
4.3.1|pyramid; 4.3.2|azimuthing; 4.3.3|static; 4.3.4|edges; 4.3.5|hub; 4.3.6|line; 4.4.1|engines;
4.4.2|emergency_power; 4.5.1|accelerations; 4.6.1|auxiliaries; 4.6.2|sea_chests; 4.6.3|ballast_tanks; 4.7.1|ventilation;
4.8.1|rudder_stops
"""
_BALTIC_LOADS = """
6.5.1.1|backward_open; 6.5.1.2|forward_open; 6.5.1.3|patches_open; 6.5.1.4|backward_ducted;
6.5.1.5|forward_ducted; 6.5.1.6|patches_ducted; 6.5.1.7|spindle_torque; 6.5.1.8|spectrum; 6.5.1.9|cycles;
6.5.2.1|ice_thrust; 6.5.2.2|design_thrust; 6.5.3.1|torque_open; 6.5.3.2|torque_ducted; 6.5.3.3|design_torque;
6.5.3.4.1|time_series; 6.5.3.4.2|fourier_terms; 6.5.4.1|failure_force; 6.5.4.2|failure_torque
"""
_FSICR = f"""
6.1|scope; 6.2|definitions; 6.3|ice_class; 6.4|materials; {_BALTIC_LOADS}; 6.6.1|pyramid; 6.6.2.1|root; 6.6.2.2|static;
6.6.2.3|equivalent_stress; 6.6.2.4|fatigue; 6.6.3|hub; 6.6.4|line_strength; 6.6.4.1|shaft_at_failure;
6.6.5.1|azimuthing;
6.6.5.2|block_impact; 6.6.5.3|ridge; 6.6.5.4|thruster_strength; 6.6.5.5|thruster_vibration; 6.7|alternative
"""
_GUIDELINE = """
Sec.1|application; Sec.2 [1]|patches; Sec.2 [2]|root; Sec.2 [2.6]|local_ice; Sec.2 [3]|static; Sec.2 [3.2]|fatigue;
Sec.2 [4]|failure_force; Sec.3 [3]|hub_loads; Sec.3 [4], [6]|hub_fatigue; Sec.3 [5]|hub_static; Sec.4|vibration;
Sec.5|shaft_fatigue; Sec.6|gears; Sec.7|pod_loads; Sec.8|appendages; App.A|miner
"""

UR_I3 = chapter("UR I3 {}", _UR_I3)
CLASSNK = chapter("ClassNK {}", _CLASSNK)
CORR_1 = chapter("Corr.1 (ClassNK {})", _CORR_1)
FSICR = chapter("FSICR {}", _FSICR)
# DNV's guideline says how to meet the rules, and takes their loads and their demands on metals and the shaft line.
_DNV = chapter("DNVGL-CG-0041 {}", _GUIDELINE)
DNV_POLAR = *chapter("UR I3 {}", _UR_I3_LOADS), *_DNV, *chapter("UR I3 {}", f"{_UR_I3_MATERIALS}; {_UR_I3_LINE}")
DNV_BALTIC = (
    *chapter("FSICR {}", f"6.3|ice_class; {_BALTIC_LOADS}"),
    *_DNV,
    *chapter("FSICR {}", "6.4|materials; 6.6.4|line_strength"),
)

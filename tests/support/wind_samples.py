"""Small made-up files in each of the formats, laid out as their makers' documentation and real files are."""

TAB = """Mast 3, 2019-2021
  54.10  7.25  80.0
  4  1.00  0.00
        10.0   20.0   30.0   40.0
  1.0  500.0    0.0    0.0    0.0
  2.0  500.0    0.0    0.0  250.0
  3.0    0.0 1000.0  500.0  250.0
  4.0    0.0    0.0  500.0  500.0
"""

LIB = """Global Wind Atlas 3.0 (WRF 3-km)<coordinates>7.25,54.10,0.0</coordinates>
2 2 4
    0.000     0.100
     50.0     200.0
    10.00    20.00    30.00    40.00
     8.00     8.50     9.00     9.50
    2.000    2.100    2.200    2.300
    10.00    10.50    11.00    11.50
    2.200    2.300    2.400    2.500
    25.00    25.00    25.00    25.00
     5.00     5.50     6.00     6.50
    1.800    1.900    2.000    2.100
     8.00     8.50     9.00     9.50
    2.000    2.100    2.200    2.300
"""

WTG = """<?xml version="1.0" encoding="UTF-8"?>
<WindTurbineGenerator FormatVersion="1.01" Description="Mølle 2 MW" RotorDiameter="90">
<SuggestedHeights><Height>80.0</Height><Height>105.0</Height></SuggestedHeights>
<PerformanceTable AirDensity="1.0"><DataTable>
<DataPoint WindSpeed="3.0" PowerOutput="1.0" ThrustCoEfficient="0.5"/>
<DataPoint WindSpeed="25.0" PowerOutput="2.0" ThrustCoEfficient="0.5"/>
</DataTable></PerformanceTable>
<PerformanceTable AirDensity="1.225" StationaryThrustCoEfficient="0.05">
<StartStopStrategy LowSpeedCutOut="4.0" LowSpeedCutIn="4.0" HighSpeedCutIn="20.0" HighSpeedCutOut="22.0"/>
<DataTable>
<DataPoint WindSpeed="3.0" PowerOutput="0.0" ThrustCoEfficient="0.9"/>
<DataPoint WindSpeed="5.0" PowerOutput="200000.0" ThrustCoEfficient="0.8"/>
<DataPoint WindSpeed="12.0" PowerOutput="2000000.0" ThrustCoEfficient="0.4"/>
<DataPoint WindSpeed="32.0" PowerOutput="2000000.0" ThrustCoEfficient="0.0"/>
</DataTable></PerformanceTable></WindTurbineGenerator>
"""

SYSTEM = """name: Small plant
site:
  name: Site
  boundaries:
    polygons:
      - {x: [500000, 503000, 503000, 500000], y: [5700000, 5700000, 5703000, 5703000], crs: "EPSG:32631"}
  exclusions:
    circle: {center: {x: 502500, y: 5702500}, radius: 200}
  bathymetry:
    coordinates: {x: [500000, 503000, 503000, 500000, 501000], y: [5700000, 5700000, 5703000, 5703000, 5700700]}
    depth: [20, 50, 50, 20, 30]
  energy_resource:
    name: Wind
    wind_resource:
      wind_direction: [0, 90, 180, 270]
      wind_speed: [6, 12]
      reference_height: 90
      shear: {alpha: 0.1, h_ref: 90}
      sector_probability: {data: [0.1, 0.2, 0.3, 0.4], dims: [wind_direction]}
      probability: {data: [[1, 1, 0.5, 0], [0, 0, 0.5, 1]], dims: [wind_speed, wind_direction]}
wind_farm:
  name: Farm
  layouts:
    - coordinates: {x: [500500, 501500, 502500], y: [5700500, 5700500, 5700500]}
      turbine_identifiers: [A1, A2, A3]
    - coordinates: {x: [500500], y: [5701500]}
  turbines:
    name: Two megawatts
    hub_height: 80
    rotor_diameter: 90
    performance:
      rated_power: 2e6
      generator_efficiency: 0.9
      Cp_curve: {Cp_values: [0.5, 0.5, 0.2, 0.04], Cp_wind_speeds: &speeds [4, 10, 15, 25]}
      Ct_curve: {Ct_values: [0.8, 0.8, 0.25, 0.05], Ct_wind_speeds: *speeds}
  electrical_substations:
    - electrical_substation: {coordinates: {x: [500500], y: [5701000]}}
  electrical_collection_array:
    edges: [[-1, 0, 1], [0, 1, 0], [2, 1, 0]]
    cables: {cable_type: [thin, thick], cross_section: [95, 240], capacity: [2, 5], cost: [200, 300]}
"""

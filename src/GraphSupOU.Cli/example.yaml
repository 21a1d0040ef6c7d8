# yaml-language-server: $schema=pipeline.schema.json
#
# Daily wind speed at 12 Irish stations (see data/README.md).
# Run it with `supou run pipeline.yaml`. `supou steps` lists every step and option.
version: 2
graph: {edges: data/edges.csv, nodes: data/nodes.csv}
steps:
  - load: {path: data/series.csv}
  - transform: {function: sqrt}
  - detrend: {method: harmonic, periods: [365.25]}
  - whittle: {name: modes}
  - save-model
  - forecast: {horizon: 14}

# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# Simulated wind power at the Irish stations, explained by their wind and forecast for a week.
version: 2
graph: {edges: ../data/irish-wind/edges.csv, nodes: ../data/irish-wind/nodes.csv}
steps:
  - load: {path: ../data/irish-wind/power.csv}
  - backtest:
      horizons: [1, 7]
      min: 0
      max: 1
      steps:
        - regress: {covariates: [{name: speed, path: ../data/irish-wind/series.csv}]}
        - whittle
  - regress: {covariates: [{name: speed, path: ../data/irish-wind/series.csv}]}
  - whittle
  - save-model
  - forecast: {horizon: 7, min: 0, max: 1}

# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# Forecasts of Irish wind speed in knots: first a backtest on the last 30% of the days, then two weeks past the end.
version: 2
graph: {edges: ../data/irish-wind/edges.csv, nodes: ../data/irish-wind/nodes.csv}
steps:
  - load: {path: ../data/irish-wind/series.csv}
  - backtest:
      train: 0.7
      horizons: [1, 2, 5, 20]
      steps:
        - transform: {function: sqrt}
        - detrend: {method: harmonic, periods: [365.25]}
        - whittle: {name: modes}
  - transform: {function: sqrt}
  - detrend: {method: harmonic, periods: [365.25]}
  - whittle: {name: modes}
  - save-model
  - forecast:
      horizon: 14
      scenarios: 100
      totals:
        - {name: west coast mean, nodes: [VAL, SHA, CLA, BEL], weights: [0.25, 0.25, 0.25, 0.25]}

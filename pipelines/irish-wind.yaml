# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The main job: daily wind speed at 12 Irish stations. The paper's estimator compares Gamma, OU and two exponentials,
# and the Whittle estimator adds intervals and checks of the fit.
version: 1
graph: {edges: ../data/irish-wind/edges.csv, nodes: ../data/irish-wind/nodes.csv}
steps:
  - load: {path: ../data/irish-wind/series.csv}
  - transform: {function: sqrt}
  - detrend: {method: stl, periods: [365]}
  - autocovariance: {lags: 100}
  - spectral-radii
  - minimise-loss: {name: paper, mixing: [gamma, ou, exponentials], components: 2, lags: 40}
  - levy-moments
  - whittle: {name: modes, mixing: gamma}

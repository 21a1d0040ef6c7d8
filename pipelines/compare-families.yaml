# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The paper's three mixing families on the Irish wind, by its estimator and by Whittle's, all on one series.
# Whittle's is held to the paper's assumptions: rows are instants, and the season is fixed.
version: 2
graph: {edges: ../data/irish-wind/edges.csv, nodes: ../data/irish-wind/nodes.csv}
steps:
  - load: {path: ../data/irish-wind/series.csv}
  - transform: {function: sqrt}
  - detrend: {method: stl, periods: [365], trend: true}
  - autocovariance: {lags: 100}
  - spectral-radii
  - minimise-loss: {name: paper, mixing: [gamma, ou, exponentials], components: 2, lags: 40}
  - levy-moments
  - whittle: {name: whittle, mixing: [gamma, ou, exponentials], components: 2, sampling: point, moving-seasons: false}

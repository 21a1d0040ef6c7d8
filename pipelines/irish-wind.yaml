# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The main job: daily wind speed at 12 Irish stations.
version: 2
summary: brief
graph: {edges: ../data/irish-wind/edges.csv, nodes: ../data/irish-wind/nodes.csv}
steps:
  # The paper's method, on the series with its season and its trend removed.
  - load: {path: ../data/irish-wind/series.csv}
  - transform: {function: sqrt}
  - detrend: {method: stl, periods: [365], trend: true}
  - autocovariance: {lags: 100}
  - spectral-radii
  - minimise-loss: {name: paper-gamma, mixing: gamma, lags: 40}
  - levy-moments

  # Ours. A trend takes the long memory with it, so only the season is removed.
  - load: {path: ../data/irish-wind/series.csv}
  - transform: {function: sqrt}
  - detrend
  - whittle: {name: best}
  - outlook: {span: 1y}

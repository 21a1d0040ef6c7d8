# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The main job: daily wind speed at 12 Irish stations.
version: 1
summary: brief
graph: {edges: ../data/irish-wind/edges.csv, nodes: ../data/irish-wind/nodes.csv}
steps:
  # The paper's method, which compares Gamma, OU and two exponentials once season and trend are removed.
  - load: {path: ../data/irish-wind/series.csv}
  - transform: {function: sqrt}
  - detrend: {method: stl, periods: [365]}
  - autocovariance: {lags: 100}
  - spectral-radii
  - minimise-loss: {name: paper, mixing: [gamma, ou, exponentials], components: 2, lags: 40}
  - levy-moments
  - whittle: {name: modes, mixing: gamma}

  # A trend takes the long memory with it, so the findings come from the series with only its season removed.
  - load: {path: ../data/irish-wind/series.csv}
  - transform: {function: sqrt}
  - detrend: {method: harmonic, periods: auto}
  - whittle: {name: best, mixing: auto}
  - outlook: {span: 1y}

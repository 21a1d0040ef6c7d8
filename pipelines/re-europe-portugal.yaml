# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The paper's wind study: hourly wind capacity factors at RE-Europe's 24 Portuguese buses.
# The paper reports alpha = 1.44 and c = -0.81 at N* = 40. The data are not shipped: see 'source' below.
version: 2
graph: {edges: ../data/portugal/edges.csv}
steps:
  - load:
      path: ../data/re-europe/wind_signal_COSMO.csv
      source: Download RE-Europe (Jensen and Pinson, 2017) from https://zenodo.org/record/35177 and put its wind_signal_COSMO.csv at that path.
      columns: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
  - detrend: {method: stl, periods: [24, 8760], trend: true}
  - autocovariance: {lags: 100}
  - spectral-radii
  - minimise-loss: {name: paper, mixing: gamma, lags: [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]}
  - minimise-loss: {name: rival, mixing: [ou, exponentials], lags: 40}
  - levy-moments
  - whittle: {name: modes}

# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The long run of the Colorado: how low the next year and decade could be, and ten synthetic half centuries.
version: 2
graph: {edges: ../data/colorado-flow/edges.csv, directed: true}
steps:
  - load: {path: ../data/colorado-flow/series.csv}
  - outlook:
      span: [1y, 10y]
      totals: [{name: Lees Ferry, nodes: LeesFerry}]
      backtest: true
  - generate: {records: 10, length: 50y, lows: [1M, 1y]}

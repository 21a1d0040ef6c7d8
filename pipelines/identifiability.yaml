# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The paper's four loss surfaces, with no sampling error. A long dark valley means that alpha and c are hard to tell apart.
version: 2
graph: {edges: ../data/portugal/edges.csv}
steps:
  - loss-surface: {name: long memory, truth: {alpha: 1.5, c: -0.8}, lags: 30}
  - loss-surface: {name: short memory, truth: {alpha: 2.5, c: -0.8}, lags: 30}
  - loss-surface: {name: no network effect, truth: {alpha: 2.5, c: 0}, lags: 30}
  - loss-surface: {name: very short memory, truth: {alpha: 4, c: -0.5}, lags: 30}

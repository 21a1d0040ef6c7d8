# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# A simulated river with long memory, fitted by GMM on increments and forecast. The truth is alpha = 1.5 and c = -0.8.
version: 2
graph: {edges: ../data/river/edges.csv, directed: true}
steps:
  - simulate:
      rows: 4000
      seed: 1
      model:
        c: -0.8
        mixing: {family: gamma, alpha: 1.5}
        levy: {family: compound-poisson, intensity: 5, jumps: {family: normal}}
  - gmm
  - forecast: {horizon: 14}

# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The three estimators on the same paths, in the paper's design with a stationary start.
version: 2
graph: {edges: ../data/portugal/edges.csv}
steps:
  - monte-carlo:
      runs: 500
      seed: 1
      steps:
        - simulate:
            rows: 1000
            model:
              c: -0.8
              mixing: {family: gamma, alpha: 1.5}
              levy: {family: compound-poisson, intensity: 5, jumps: {family: normal}}
        - whittle: {name: whittle, mixing: gamma, sampling: point}
        - gmm: {name: gmm, mixing: gamma, lags: 3, sampling: point}
        - autocovariance: {lags: 40}
        - spectral-radii
        - minimise-loss: {name: two-step, mixing: gamma, alpha-max: 10}
        - levy-moments

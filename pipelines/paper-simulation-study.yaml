# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# The paper's Monte Carlo study of its estimator, on the Portugal graph.
version: 2
graph: {edges: ../data/portugal/edges.csv}
steps:
  - monte-carlo:
      runs: 1000
      seed: 1
      steps:
        - simulate:
            rows: 1000
            burn-in: 100
            model:
              c: -0.8
              mixing: {family: gamma, alpha: 1.5}
              levy: {family: compound-poisson, intensity: 5, jumps: {family: normal}}
        - autocovariance: {lags: 100}
        - spectral-radii
        - minimise-loss:
            name: paper
            mixing: gamma
            alpha-max: 10
            lags: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100]
        - levy-moments

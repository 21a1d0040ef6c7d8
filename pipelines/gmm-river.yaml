# yaml-language-server: $schema=../docs/pipeline.schema.json
#
# GMM on a simulated river: a directed path, which has no eigenbasis. The truth is alpha = 5 and c = -0.5.
# The second fit repeats the first, and then takes its intervals from the bootstrap.
version: 2
graph: {shape: path, size: 4, directed: true}
steps:
  - simulate:
      rows: 20000
      seed: 1
      model:
        c: -0.5
        mixing: {family: gamma, alpha: 5}
        levy: {family: compound-poisson, intensity: 5, jumps: {family: exponential}}
  - gmm: {name: asymptotic, mixing: gamma, lags: 3, sampling: point}
  - gmm: {name: resampled, mixing: gamma, lags: 3, sampling: point}
  - bootstrap: {fit: resampled, runs: 100}
